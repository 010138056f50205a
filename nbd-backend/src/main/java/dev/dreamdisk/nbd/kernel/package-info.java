/**
 * Internal. Attaches a server to the Linux nbd driver. This is the only package that calls the C library, which is
 * loaded on first use. The driver's behaviour is taken from drivers/block/nbd.c of Linux 6.1.
 */
@NullMarked
package dev.dreamdisk.nbd.kernel;

import org.jspecify.annotations.NullMarked;
