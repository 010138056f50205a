package dev.dreamdisk.hfsl.engine;

import dev.dreamdisk.hfsl.check.CheckReport;
import dev.dreamdisk.model.device.Sensing;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Verifies a drive in short steps, between which it may serve requests. It writes nothing and wears nothing. */
public final class Checker {
    private static final int STEP_PAGES = 512;

    private final Hfsl drive;
    private final List<CheckReport.Finding> findings = new ArrayList<>();
    private boolean started;
    private int nextPage;
    private long checked;
    private long damaged;
    private long worn;

    public Checker(Hfsl drive) {
        this.drive = drive;
    }

    /** Checks all of a drive that is doing nothing else. */
    public static CheckReport check(Hfsl drive) throws IOException {
        Checker checker = new Checker(drive);
        while (!checker.isDone()) {
            checker.step();
        }
        return checker.report();
    }

    public long bytesDone() {
        return (long) nextPage * drive.pageBytes();
    }

    public boolean isDone() {
        return bytesDone() == drive.sizeBytes();
    }

    public CheckReport report() {
        return new CheckReport(checked, damaged, worn, List.copyOf(findings));
    }

    /** It must run on the drive's thread. */
    public void step() throws IOException {
        Engine engine = drive.inspect().engine();
        if (!started) {
            started = true;
            engine.store.verify((area, message) ->
                    findings.add(new CheckReport.Finding(CheckReport.Cause.FILE_DAMAGE, area, 0, 0, message)));
        }
        Config config = engine.config;
        PageReader reader =
                new PageReader(config, engine.map, engine.pcm, engine.assembler, engine.packer, new Peek(engine), null);
        byte[] buffer = new byte[config.pageBytes];
        nextPage = engine.map.nextUsed(nextPage, config.pages);
        for (int count = 0; count < STEP_PAGES && nextPage < config.pages; count++) {
            int inPcm = engine.pcm.mask(nextPage);
            int lostInPcm = reader.load(nextPage, inPcm, buffer);
            note("pcm", lostInPcm, true);
            int lostInNand = reader.load(nextPage, config.allSectors & ~inPcm, buffer);
            note("nand", lostInNand, reader.lostToDamage());
            if (lostInPcm != 0 || (lostInNand != 0 && reader.lostToDamage())) {
                damaged++;
            } else if (lostInNand != 0) {
                worn++;
            }
            checked++;
            nextPage = engine.map.nextUsed(nextPage + 1, config.pages);
        }
    }

    private void note(String area, int lostSectors, boolean toDamage) {
        CheckReport.Cause cause = toDamage ? CheckReport.Cause.FILE_DAMAGE : CheckReport.Cause.WEAR_OUT;
        String message = toDamage
                ? "the file does not hold what was written"
                : "the modelled cells have more errors than the ECC corrects";
        for (int left = lostSectors; left != 0; left &= left - 1) {
            long offset = bytesDone() + (long) Integer.numberOfTrailingZeros(left) * Config.SECTOR_BYTES;
            CheckReport.Finding last = findings.isEmpty() ? null : findings.get(findings.size() - 1);
            if (last != null
                    && last.cause() == cause
                    && last.area().equals(area)
                    && last.offset() + last.length() == offset) {
                findings.set(
                        findings.size() - 1,
                        new CheckReport.Finding(
                                cause, area, last.offset(), last.length() + Config.SECTOR_BYTES, message));
            } else if (findings.size() < CheckReport.MAX_FINDINGS) {
                findings.add(new CheckReport.Finding(cause, area, offset, Config.SECTOR_BYTES, message));
            }
        }
    }

    /** Senses without disturbing. */
    private static final class Peek implements PageReader.Senser {
        private final Engine engine;
        private int sensed = -1;

        Peek(Engine engine) {
            this.engine = engine;
        }

        @Override
        public Sensing sense(long entry) throws IOException {
            if (MapEntry.wordline(entry) != sensed) {
                sensed = MapEntry.wordline(entry);
                engine.nand.inspect(sensed, engine.scheduler.nowSeconds(), engine.peek);
            }
            return engine.peek;
        }
    }
}
