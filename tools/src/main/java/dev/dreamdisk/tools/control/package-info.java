/** Internal. One way to inspect and adjust a drive, whether it is stopped or served. */
@NullMarked
package dev.dreamdisk.tools.control;

import org.jspecify.annotations.NullMarked;
