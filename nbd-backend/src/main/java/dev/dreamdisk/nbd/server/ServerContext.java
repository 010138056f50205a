package dev.dreamdisk.nbd.server;

import dev.dreamdisk.nbd.export.Export;

/** What all connections of a server share. */
record ServerContext(Export export, ServerOptions options, RequestRing ring, SharedMemory memory) {}
