package dev.dreamdisk.hfsl.drive;

import dev.dreamdisk.hfsl.api.ActiveFault;
import dev.dreamdisk.hfsl.api.Fault;
import dev.dreamdisk.hfsl.read.PageReader;
import dev.dreamdisk.hfsl.settings.PageGrid;
import dev.dreamdisk.hfsl.stats.CheckReport;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * Verifies a drive in short steps, between which it may serve requests. It writes nothing and wears nothing. One thread
 * at a time may use it.
 */
public final class Checker {

    private static final int STEP_PAGES = 512;

    private final PageGrid grid;
    private final Hfsl drive;
    private final List<CheckReport.Finding> findings = new ArrayList<>();
    private final byte[] buffer;
    private boolean started;
    private int nextPage;
    private long checked;
    private long damaged;
    private long worn;

    Checker(PageGrid grid, Hfsl drive) {
        this.grid = grid;
        this.drive = drive;
        buffer = new byte[grid.pageBytes()];
    }

    /** Checks all of a drive that is doing nothing else. */
    public CheckReport run() throws IOException {
        while (!isDone()) {
            step();
        }
        return report();
    }

    public long bytesDone() {
        return grid.offsetOf(nextPage);
    }

    public boolean isDone() {
        return nextPage == grid.pages();
    }

    public CheckReport report() {
        return new CheckReport(checked, damaged, worn, List.copyOf(findings));
    }

    /** Checks the next few pages. It must run on the drive's thread. */
    public void step() throws IOException {
        // The components may have been built again since the last step.
        DriveBuilder.Components components = drive.settle();
        PageReader reader = components.quietReader();
        if (!started) {
            started = true;
            components
                    .tables()
                    .store()
                    .verify((area, message) ->
                            findings.add(new CheckReport.Finding(CheckReport.Cause.FILE_DAMAGE, area, 0, 0, message)));
            components.faults().list().forEach(active -> findings.add(findingOf(active)));
        }
        nextPage = components.map().nextUsed(nextPage, grid.pages());
        for (int count = 0; count < STEP_PAGES && !isDone(); count++) {
            int inPcm = components.tier().mask(nextPage);
            int lostInPcm = reader.load(nextPage, inPcm, buffer);
            int lostInNand = reader.load(nextPage, grid.allSectors() & ~inPcm, buffer);
            note("pcm", lostInPcm, true);
            note("nand", lostInNand, reader.lostToDamage());
            if (lostInPcm != 0 || (lostInNand != 0 && reader.lostToDamage())) {
                damaged++;
            } else if (lostInNand != 0) {
                worn++;
            }
            checked++;
            nextPage = components.map().nextUsed(nextPage + 1, grid.pages());
        }
    }

    private static CheckReport.Finding findingOf(ActiveFault active) {
        Fault fault = active.fault();
        return new CheckReport.Finding(
                CheckReport.Cause.INJECTED,
                fault.kind().label(),
                fault.start(),
                fault.end() - fault.start(),
                "fault " + active.id() + " was set on purpose, and 'dreamdisk fault --clear' removes it");
    }

    private void note(String area, int lostSectors, boolean toDamage) {
        CheckReport.Cause cause = toDamage ? CheckReport.Cause.FILE_DAMAGE : CheckReport.Cause.WEAR_OUT;
        String message = toDamage
                ? "the file does not hold what was written"
                : "the modelled cells have more errors than the ECC corrects";
        for (int left = lostSectors; left != 0; left &= left - 1) {
            long offset = bytesDone() + (long) Integer.numberOfTrailingZeros(left) * PageGrid.SECTOR_BYTES;
            CheckReport.Finding last = findings.isEmpty() ? null : findings.get(findings.size() - 1);
            if (last != null
                    && last.cause() == cause
                    && last.area().equals(area)
                    && last.offset() + last.length() == offset) {
                findings.set(
                        findings.size() - 1,
                        new CheckReport.Finding(
                                cause, area, last.offset(), last.length() + PageGrid.SECTOR_BYTES, message));
            } else if (findings.size() < CheckReport.MAX_FINDINGS) {
                findings.add(new CheckReport.Finding(cause, area, offset, PageGrid.SECTOR_BYTES, message));
            }
        }
    }
}
