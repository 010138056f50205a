/**
 * Internal. Answers questions about a drive and checks it, without wearing it. {@code Inspector} and {@code Checker}
 * are the face. It repairs nothing, and leaves the formatting of its answers to the tools.
 */
@NullMarked
package dev.dreamdisk.hfsl.inspect;

import org.jspecify.annotations.NullMarked;
