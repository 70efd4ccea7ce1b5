/**
 * The number of the interface between a module and its host, which the build stamps on each module.
 * It rises when a shared record changes, or a module comes to need more of its host. Hosts keep
 * what each earlier number needs: see host/runtime/interface.ts.
 * @shared
 */
export const INTERFACE_VERSION: i32 = 2;
