/** Internal. Every setting, declared once, with its parsing, defaults and profiles. */
@NullMarked
package dev.dreamdisk.hfsl.settings;

import org.jspecify.annotations.NullMarked;
