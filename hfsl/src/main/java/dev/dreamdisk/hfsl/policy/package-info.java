/**
 * Internal. The built-in GC and placement policies, and the loading of a user's own ({@code Policies}). A policy only
 * scores blocks: it leaves acting on the scores to {@code gc} and {@code space}.
 */
@NullMarked
package dev.dreamdisk.hfsl.policy;

import org.jspecify.annotations.NullMarked;
