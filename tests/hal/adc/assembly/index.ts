// One firmware serves four suites, because each compile takes seconds.

import "./adc";
import "../../counter/assembly/counter";
import "../../dac/assembly/dac";
import "../../pwm/assembly/pwm";
