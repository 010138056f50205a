/** Internal. The one place that opens users' text files, and that writes CSV. */
@NullMarked
package dev.dreamdisk.tools.text;

import org.jspecify.annotations.NullMarked;
