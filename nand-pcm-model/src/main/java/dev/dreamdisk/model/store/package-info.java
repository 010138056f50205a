/** Internal. PCM's fixed region: one table of words, made durable by a journal and checkpoints. */
@NullMarked
package dev.dreamdisk.model.store;

import org.jspecify.annotations.NullMarked;
