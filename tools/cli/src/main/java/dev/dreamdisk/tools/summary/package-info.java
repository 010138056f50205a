/** Internal. The results of {@code replay} and {@code measure} as text and JSON. The command's thread uses it. */
@NullMarked
package dev.dreamdisk.tools.summary;

import org.jspecify.annotations.NullMarked;
