package dev.dreamdisk.dream.wordline;

import java.util.Arrays;

/** Groups of one cell, the best conventional layout: a cell that holds one bit holds it as its LSB. */
final class Dream1Code extends DreamCode {
    static final Dream1Code INSTANCE = new Dream1Code();

    private Dream1Code() {
        super(new Combinations(1), 1);
    }

    @Override
    void encodeZone(int type, Workspace work, int position, int fromWord, int toWord) {
        Arrays.fill(work.msb, fromWord, toWord, -1L);
        Bits.read(work.stream, position, work.lsb, fromWord, toWord - fromWord);
    }

    @Override
    boolean readsMsb(int type) {
        return false;
    }

    @Override
    void decodeZone(int type, Workspace work, int position, int fromWord, int toWord) {
        Bits.write(work.lsb, fromWord, toWord - fromWord, work.stream, position);
    }
}
