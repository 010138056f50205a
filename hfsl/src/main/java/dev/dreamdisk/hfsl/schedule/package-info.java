/** Internal. The channels: their command queues, and the modelled time that commands take. */
@NullMarked
package dev.dreamdisk.hfsl.schedule;

import org.jspecify.annotations.NullMarked;
