/**
 * Internal. Every setting, declared once, with its parsing, defaults and profiles, and the dimensions that follow from
 * them. It leaves a setting's effect to the part that reads it, and settings files to the tools.
 */
@NullMarked
package dev.dreamdisk.hfsl.settings;

import org.jspecify.annotations.NullMarked;
