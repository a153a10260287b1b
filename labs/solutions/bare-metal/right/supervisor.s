# Page tables, leases and the expiry handler, in S-mode. Tables lie at their physical addresses.
        .include "machine.inc"
        .include "tables.inc"
        .include "lease.inc"
        .include "handler.inc"
