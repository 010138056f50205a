package dev.dreamdisk.tools.reproduce;

import dev.dreamdisk.tools.trace.TraceOperation;
import dev.dreamdisk.tools.trace.TraceRequest;
import dev.dreamdisk.tools.trace.load.Spool;
import java.io.IOException;
import java.util.SplittableRandom;

/**
 * Workloads built from the few words that Li et al. have on each trace, in Table V and section III.D. Those give the size
 * of a small request, and that Trace 3 has no reads; every other figure is assumed.
 */
enum SyntheticTrace {
    MOSTLY_SMALL(0.9, 0.75, 64),
    REPEATED(0.9, 0.75, 4),
    MOSTLY_HEAVY(0.1, 1, 64),
    MIXED(0.5, 0.75, 64);

    static final String DESCRIPTION =
            "5,000 requests at any sector, small (1 to 2 KiB) or heavy (8 to 64 KiB). Traces 1 to 4"
                    + " are 90, 90, 10 and 50% small. Trace 2 keeps to 4 MiB, the others to 64. Trace 3 only writes; the others"
                    + " read one time in four";

    private static final int REQUESTS = 5_000;
    private static final long SECTOR_BYTES = 512;
    private static final int SECTORS_PER_MIB = 2048;
    private static final long INTERVAL_NANOS = 10_000_000;

    private final double smallShare;
    private final double writeShare;
    private final int spanMib;

    SyntheticTrace(double smallShare, double writeShare, int spanMib) {
        this.smallShare = smallShare;
        this.writeShare = writeShare;
        this.spanMib = spanMib;
    }

    void writeTo(Spool spool) throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        TraceRequest request = new TraceRequest();
        for (int index = 0; index < REQUESTS; index++) {
            request.operation = random.nextDouble() < writeShare ? TraceOperation.WRITE : TraceOperation.READ;
            request.offsetBytes = SECTOR_BYTES * random.nextInt(spanMib * SECTORS_PER_MIB);
            request.lengthBytes =
                    SECTOR_BYTES * (random.nextDouble() < smallShare ? random.nextInt(2, 5) : random.nextInt(16, 129));
            request.timeNanos = index * INTERVAL_NANOS;
            spool.add(request);
        }
        spool.finish();
    }
}
