// Asks the kernel how a network interface is set up, by netlink, which needs no privilege. Numbers
// are from linux/rtnetlink.h, linux/if_link.h and linux/can/netlink.h.

import type { Libc } from "../system/libc.js";

export interface Link {
  index: number;
  isCan: boolean;
  isUp: boolean;
  /** Undefined for a virtual interface, which has no controller. */
  controller: { bitRate: number; isListenOnly: boolean; isBusOff: boolean } | undefined;
}

const [AF_NETLINK, SOCK_RAW, SOCK_CLOEXEC, NETLINK_ROUTE] = [16, 3, 0x8_0000, 0];
const [NLMSG_ERROR, RTM_GETLINK, NLM_F_REQUEST] = [2, 18, 1];
const MESSAGE = { length: 0, type: 4, flags: 6, hardware: 18, index: 20, state: 24 };
const ATTRIBUTES_AT = 32;
const [IFLA_IFNAME, IFLA_LINKINFO, IFLA_INFO_DATA] = [3, 18, 2];
const [IFLA_CAN_BITTIMING, IFLA_CAN_STATE, IFLA_CAN_CTRLMODE] = [1, 4, 5];
const [ARPHRD_CAN, IFF_UP, CAN_STATE_BUS_OFF, CAN_CTRLMODE_LISTENONLY] = [280, 1, 3, 2];
const NAME_BYTES = 16;
const REPLY_BYTES = 32_768;
const TYPE_MASK = 0x3fff;

function attribute(list: Buffer | undefined, type: number): Buffer | undefined {
  for (let at = 0; list && at + 4 <= list.length;) {
    const length = Math.max(4, list.readUInt16LE(at));
    if ((list.readUInt16LE(at + 2) & TYPE_MASK) === type) return list.subarray(at + 4, at + length);
    at += (length + 3) & ~3;
  }
  return undefined;
}

function ask(libc: Libc, name: string): Buffer {
  const request = Buffer.alloc(ATTRIBUTES_AT + 4 + NAME_BYTES);
  request.writeUInt32LE(request.length, MESSAGE.length);
  request.writeUInt16LE(RTM_GETLINK, MESSAGE.type);
  request.writeUInt16LE(NLM_F_REQUEST, MESSAGE.flags);
  request.writeUInt16LE(4 + NAME_BYTES, ATTRIBUTES_AT);
  request.writeUInt16LE(IFLA_IFNAME, ATTRIBUTES_AT + 2);
  request.write(name, ATTRIBUTES_AT + 4, NAME_BYTES - 1);
  const socket = libc.call("socket", AF_NETLINK, SOCK_RAW | SOCK_CLOEXEC, NETLINK_ROUTE);
  try {
    libc.call("write", socket, request, request.length);
    const reply = Buffer.alloc(REPLY_BYTES);
    return reply.subarray(0, libc.call("read", socket, reply, reply.length));
  } finally {
    libc.call("close", socket);
  }
}

/** Undefined if there is no interface of that name. */
export function describeLink(libc: Libc, name: string): Link | undefined {
  if (Buffer.byteLength(name) >= NAME_BYTES) return undefined;
  const reply = ask(libc, name);
  if (reply.readUInt16LE(MESSAGE.type) === NLMSG_ERROR) return undefined;
  const isCan = reply.readUInt16LE(MESSAGE.hardware) === ARPHRD_CAN;
  const data = attribute(attribute(reply.subarray(ATTRIBUTES_AT), IFLA_LINKINFO), IFLA_INFO_DATA);
  const word = (type: number, at: number) => attribute(data, type)?.readUInt32LE(at) ?? 0;
  return {
    index: reply.readInt32LE(MESSAGE.index),
    isCan,
    isUp: (reply.readUInt32LE(MESSAGE.state) & IFF_UP) !== 0,
    controller:
      isCan && data
        ? {
            bitRate: word(IFLA_CAN_BITTIMING, 0),
            isListenOnly: (word(IFLA_CAN_CTRLMODE, 4) & CAN_CTRLMODE_LISTENONLY) !== 0,
            isBusOff: word(IFLA_CAN_STATE, 0) === CAN_STATE_BUS_OFF,
          }
        : undefined,
  };
}
