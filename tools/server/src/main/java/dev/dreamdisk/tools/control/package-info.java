/**
 * Internal. One way to inspect and adjust a drive, whether it is stopped or served. It leaves showing the answers to
 * {@code inspect} and {@code report}.
 */
@NullMarked
package dev.dreamdisk.tools.control;

import org.jspecify.annotations.NullMarked;
