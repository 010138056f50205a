package dev.dreamdisk.dream.wordline;

/**
 * A run of cells that hold the same number of bits each. It may wrap from the end of its area to the area's start.
 *
 * @param area "user" or "oob"
 * @param startCell counted from the start of the wordline, where the user cells come first
 */
public record Zone(String area, int startCell, int cells, double bitsPerCell) {}
