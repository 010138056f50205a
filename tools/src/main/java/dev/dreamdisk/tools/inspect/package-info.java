/** Internal. A drive's status as text, JSON, CSV and metrics. */
@NullMarked
package dev.dreamdisk.tools.inspect;

import org.jspecify.annotations.NullMarked;
