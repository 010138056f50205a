package dev.dreamdisk.hfsl.schedule;

import dev.dreamdisk.model.device.Geometry;
import dev.dreamdisk.model.device.Nand;
import dev.dreamdisk.model.device.Sensing;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A set of blocks that are run in one way, with all their bits or as the SLC cache, and the times of their commands.
 */
final class NandArea {
    final Nand nand;
    final Geometry geometry;

    /** What the last read gave, the last peek and the last recall. */
    final Sensing sensed;

    final Sensing peeked;
    final Sensing recalled;

    /** By page of a wordline, in microseconds. */
    final double[] read;

    private final double[] program;

    // The geometry works these out anew each time, which every command would pay for.
    final int planes;
    final int pageBytes;
    final int payloadBytes;
    private final int[] pageOfSlot;
    private final int allPages;

    NandArea(Nand nand, List<Double> read, List<Double> program) {
        this.nand = nand;
        geometry = nand.geometry();
        planes = geometry.planes();
        pageBytes = geometry.shape().pageBytes();
        payloadBytes = geometry.shape().payloadBytes();
        pageOfSlot =
                IntStream.range(0, Geometry.MAX_SLOTS).map(geometry::pageOf).toArray();
        allPages = geometry.allPages();
        sensed = nand.newSensing();
        peeked = nand.newSensing();
        recalled = nand.newSensing();
        this.read = read.stream().mapToDouble(micros -> micros).toArray();
        this.program = program.stream().mapToDouble(micros -> micros).toArray();
    }

    /**
     * The mask of the pages that hold a slot. A plain slot lies in one page. A coded one may lie in any, which only its
     * wordline's records tell.
     */
    int pagesOf(int slot, boolean plain) {
        return plain ? 1 << pageOfSlot[slot] : allPages;
    }

    /** The time to program the pages in {@code [from, to)} of a wordline. */
    double programMicros(int from, int to) {
        double micros = 0;
        for (int page = from; page < to; page++) {
            micros += program[page];
        }
        return micros;
    }
}
