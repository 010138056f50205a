/** Internal. The image file: its one I/O interface, its layout and its superblock. */
@NullMarked
package dev.dreamdisk.model.image;

import org.jspecify.annotations.NullMarked;
