package dev.dreamdisk.dream.wordline;

import java.util.Random;

/** One wordline of 4K pages, coded from random bytes. */
final class Coded {
    static final WordlineShape SHAPE = new WordlineShape(4096, 2);

    final WordlineCodec codec = new WordlineCodec(SHAPE);
    final Cells cells = new Cells(SHAPE);
    final byte[] payload = new byte[SHAPE.payloadBytes() + WordlineShape.SLACK_BYTES];

    Coded() {
        new Random(1).nextBytes(payload);
    }

    Cells encode(Coding coding, double ratio, long cycle) {
        int bytes = (int) (ratio * SHAPE.payloadBytes());
        codec.encodeUser(coding, payload, bytes, bytes / 2, 1, cycle, cells);
        codec.encodeOob(payload, 600, 1, cycle, cells);
        return cells;
    }

    double userDamage(Coding coding, double ratio, int wordlines) {
        long[] levels = new long[4];
        for (int cycle = 0; cycle < wordlines; cycle++) {
            encode(coding, ratio, cycle).countUserLevels(levels);
        }
        return CellDamage.mean(levels);
    }
}
