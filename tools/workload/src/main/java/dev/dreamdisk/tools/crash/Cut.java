package dev.dreamdisk.tools.crash;

import dev.dreamdisk.tools.scratch.Zeros;
import java.io.IOException;
import java.util.function.Consumer;

/**
 * A moment to cut the power: just as a flush or an FUA write has arrived, and before it is answered. No other moment is
 * needed. Any earlier one since the last flush has no more writes at risk, and no more was promised by then.
 *
 * @param number counts the cuts of a take, from 1
 * @param start the first request since the last flush; all before it is safe
 * @param end the request after the last that has arrived
 * @param atFua whether that last one has FUA and is still at risk; earlier FUA writes are safe
 * @param requests how many are at risk
 * @param units the pieces of those that survive or not as a whole
 */
record Cut(
        Take take,
        long number,
        long start,
        long end,
        boolean atFua,
        long printedBytes,
        long requests,
        long units,
        int tearBytes) {

    /** Visits the cuts of a take in order. The last one is after the whole log, with nothing at risk. */
    static void forEach(Take take, int tearBytes, Consumer<Cut> visitor) throws IOException {
        class Window implements WriteLog.Visitor {
            private long number;
            private long start = take.startIndex();
            private long requests;
            private long units;

            @Override
            public void visit(WriteLog.Entry entry) {
                if (entry.kind() == WriteLog.Kind.FLUSH) {
                    // With nothing at risk, the next cut can leave the same drive, and no less is promised by then.
                    if (requests > 0) {
                        cut(entry.index(), false, entry.printedBytes(), 0);
                    }
                    restartAt(entry.index() + 1);
                } else if (entry.fua()) {
                    cut(entry.index() + 1, true, entry.printedBytes(), entry.units(tearBytes));
                } else {
                    requests++;
                    units += entry.units(tearBytes);
                }
            }

            void restartAt(long index) {
                start = index;
                requests = 0;
                units = 0;
            }

            void cut(long end, boolean atFua, long printedBytes, long fuaUnits) {
                long atRisk = requests + (atFua ? 1 : 0);
                long promised = take.output().settled(printedBytes);
                visitor.accept(
                        new Cut(take, ++number, start, end, atFua, promised, atRisk, units + fuaUnits, tearBytes));
            }
        }
        Window window = new Window();
        long end = take.log().size();
        take.log().forEach(take.startIndex(), end, window);
        window.restartAt(end);
        window.cut(end, false, take.output().size(), 0);
    }

    /** The finished run: all that was written is safe, and all that was printed is promised. */
    static Cut finished(Take take) {
        long end = take.log().size();
        return new Cut(take, 0, end, end, false, take.output().size(), 0, 0, Zeros.PAGE_BYTES);
    }

    /** Before the program wrote or printed anything. */
    static Cut initial(Take take) {
        return new Cut(take, 0, take.startIndex(), take.startIndex(), false, 0, 0, 0, Zeros.PAGE_BYTES);
    }

    boolean isAtRisk(WriteLog.Entry entry) {
        return !entry.fua() || (atFua && entry.index() == end - 1);
    }

    boolean isAfterExit() {
        return end >= take.exitIndex();
    }

    /** Any of the units may survive. That all do is left out, since a later cut leaves that state. */
    double states() {
        return Math.max(1, Math.pow(2, (double) units) - 1);
    }
}
