export interface Transaction {
  bytes: number[];
  /** Of its start. */
  timeUs: number | null;
  line: number;
}

export interface BusSink {
  transfer(transaction: Transaction, fromHost: boolean): void;
  notice(message: string): void;
}
