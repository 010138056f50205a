/** Internal. How long a drive will last, after section 5 of Mohan et al. */
@NullMarked
package dev.dreamdisk.tools.forecast;

import org.jspecify.annotations.NullMarked;
