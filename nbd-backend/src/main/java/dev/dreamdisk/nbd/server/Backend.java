package dev.dreamdisk.nbd.server;

import dev.dreamdisk.nbd.export.Export;

/** What all connections of a server share. */
record Backend(Export export, ServerOptions options, RequestRing ring, SharedMemory memory) {}
