/**
 * Internal. PCM's fixed region: one table of words, made durable by a journal and checkpoints. It leaves the meaning of
 * the words, and when to commit, to its callers.
 */
@NullMarked
package dev.dreamdisk.model.store;

import org.jspecify.annotations.NullMarked;
