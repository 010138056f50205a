/**
 * Internal. Notes the requests that an export gets, with the compressed size of each page and none of its contents.
 */
@NullMarked
package dev.dreamdisk.tools.record;

import org.jspecify.annotations.NullMarked;
