package dev.dreamdisk.tools.replay;

import dev.dreamdisk.hfsl.api.Hint;
import dev.dreamdisk.hfsl.drive.Hfsl;
import dev.dreamdisk.tools.trace.TraceOperation;
import java.io.IOException;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;

/** The pages that a trace reads before it writes them. A sweep's runs share it, and so one pass over the trace. */
final class ReadData {
    private final Replay.Plan plan;
    private final Map<Integer, BitSet> byPageBytes = new HashMap<>();

    ReadData(Replay.Plan plan) {
        this.plan = plan;
    }

    /** Brings a new drive to {@link InitialState#READ_DATA}, and marks it if there is any. */
    void writeTo(Hfsl drive) throws IOException {
        BitSet pages = pagesOf(drive.pageBytes());
        if (pages.isEmpty()) {
            return;
        }
        for (int page = pages.nextSetBit(0); page >= 0 && !drive.isReadOnly(); page = pages.nextSetBit(page + 1)) {
            drive.write((long) page * drive.pageBytes(), drive.pageBytes(), null, null, Hint.COLD, false);
        }
        SteadyStateDriver.rest(drive);
        drive.mark();
    }

    private synchronized BitSet pagesOf(int pageBytes) throws IOException {
        BitSet pages = byPageBytes.get(pageBytes);
        if (pages == null) {
            pages = readBeforeWritten(pageBytes);
            byPageBytes.put(pageBytes, pages);
        }
        return pages;
    }

    private BitSet readBeforeWritten(int pageBytes) throws IOException {
        BitSet seen = new BitSet();
        BitSet read = new BitSet();
        if (plan.spool().totals().count(TraceOperation.READ) == 0) {
            return read;
        }
        plan.spool().forEach(request -> {
            if (request.operation != TraceOperation.FLUSH && request.lengthBytes > 0) {
                long endBytes = plan.space().map(request.device, request.offsetBytes + request.lengthBytes);
                int first = (int) (plan.space().map(request.device, request.offsetBytes) / pageBytes);
                int end = (int) ((Math.min(endBytes, plan.space().bytes()) + pageBytes - 1) / pageBytes);
                for (int page = first; page < end && request.operation == TraceOperation.READ; page++) {
                    if (!seen.get(page)) {
                        read.set(page);
                    }
                }
                seen.set(first, Math.max(first, end));
            }
            return true;
        });
        return read;
    }
}
