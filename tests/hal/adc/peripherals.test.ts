// The suites that share one firmware. They are one test file so that it is compiled once.

import { beforeAll } from "vitest";
import "../counter/suite.js";
import "../dac/suite.js";
import "../pwm/suite.js";
import { compile } from "./rig.js";
import "./suite.js";

beforeAll(compile);
