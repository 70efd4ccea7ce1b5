import { FOREVER } from "tickwork/assembly/kernel/duration";
import { LedMachine, LedPattern } from "tickwork/assembly/services/led/pattern";
import { State, StateMachine } from "tickwork/assembly/services/state-machine";

const PRESS = 1;

class Diary extends StateMachine {
  text: string = "";
}

class Named extends State {
  pressed: State | null = null;

  constructor(private name: string) {
    super();
  }

  enter(machine: StateMachine): void {
    (<Diary>machine).text += `+${this.name}`;
  }

  exit(machine: StateMachine): void {
    (<Diary>machine).text += `-${this.name}`;
  }

  react(_machine: StateMachine, event: i32): State | null {
    return event == PRESS ? this.pressed : null;
  }
}

/** A press leads from a to b, which lasts 10 µs, and then c lasts 20. */
function crossing(): Diary {
  const resting = new Named("a");
  const first = new Named("b");
  const second = new Named("c");
  resting.pressed = first;
  first.timeoutUs = 10;
  first.next = second;
  second.timeoutUs = 20;
  return new Diary(resting);
}

describe("a state machine", () => {
  it("follows events and time-outs, and says when it is next due", () => {
    const machine = crossing();
    expect(machine.update(0)).toBe(FOREVER);
    expect(machine.send(PRESS + 1, 50)).toBe(false);
    expect(machine.send(PRESS, 100)).toBe(true);
    expect(machine.update(109)).toBe(110);
    expect(machine.update(117)).toBe(130);
    expect(machine.update(130)).toBe(FOREVER);
    expect(machine.text).toBe("-a+b-b+c-c+a");
  });

  it("gives an event to the state whose time it is, however late the update", () => {
    const machine = crossing();
    machine.send(PRESS, 0);
    expect(machine.send(PRESS, 29)).toBe(false);
    expect(machine.send(PRESS, 30)).toBe(true);
    expect(machine.text).toBe("-a+b-b+c-c+a-a+b");
  });

  throws("refuses a time-out of 0, which could loop for ever", () => {
    const state = new State();
    state.timeoutUs = 0;
    new StateMachine(state).update(0);
  });
});

describe("LED patterns", () => {
  it("repeat without drift", () => {
    const machine = new LedMachine(LedPattern.off());
    machine.goTo(LedPattern.blink(3, 4, 2).then(LedPattern.on(6, 0.5)).repeat(), 0);
    expect(machine.update(20_008)).toBe(20_010);
    expect(machine.brightness).toBe(1);
    expect(machine.update(20_014)).toBe(20_020);
    expect(machine.brightness).toBe(0.5);
  });

  it("know whether a chain dims, even one that ends in a loop", () => {
    expect(LedPattern.on(1).then(LedPattern.off(1).repeat()).needsDimming).toBe(false);
    expect(LedPattern.on(1).then(LedPattern.on(1, 0.5).repeat()).needsDimming).toBe(true);
  });

  throws("refuse a step after one that never ends", () => {
    LedPattern.on().then(LedPattern.off());
  });

  throws("refuse a step after a loop", () => {
    LedPattern.on(1).repeat().then(LedPattern.off());
  });
});
