package dev.dreamdisk.tools.measure;

import static dev.dreamdisk.tools.measure.ScaleModel.PAGE_BYTES;

import dev.dreamdisk.hfsl.api.DriveException;
import dev.dreamdisk.hfsl.layout.DiskLayout;
import dev.dreamdisk.hfsl.layout.Structure;
import dev.dreamdisk.tools.watch.RecordedRun;
import dev.dreamdisk.tools.watch.Recording;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** Lays a run on the scale model of a drive with a page map, where each {@link RewritePattern} has its range of addresses. */
final class PatternLayout implements RunLayout {
    private static final int SLICES_PER_MODEL = 128;
    private static final int LEAST_SLICE_ENTRIES = 512;

    private static final List<RewritePattern> MOVING = List.of(RewritePattern.CIRCULAR, RewritePattern.APPEND);

    private final RecordedLoad load;
    private final Recording recording;
    private final int[] entries;
    private final ScaleModel model;
    private final AddressLayout layout;
    private final int[] starts;

    /** The place of each entry within its pattern; for those that move on, within its slice. */
    private final int[] places;

    /** For each slice that has been played, the distinct pages that it has of each pattern that moves on. */
    private final int[][] movingPages;

    PatternLayout(RecordedLoad load, ScaleModel model) {
        this.load = load;
        this.model = model;
        recording = load.duty().run().recording();
        entries = load.entries();
        layout = new AddressLayout(
                load.patterns(),
                journalPages(load.duty().run(), model),
                model.pages(),
                model.scale(),
                load.duty().used());
        int slices = 1 + (int) ((entries.length - 1) / Math.max(LEAST_SLICE_ENTRIES, model.pages() / SLICES_PER_MODEL));
        starts = IntStream.rangeClosed(0, slices)
                .map(slice -> (int) ((long) entries.length * slice / slices))
                .toArray();
        places = new int[entries.length];
        movingPages = new int[slices][];
        model.drive().assume(layoutOnModel(load.duty().run()));
    }

    /** How much of a journal PCM keeps hangs on their sizes, so the two shrink alike, up to an eighth of the model. */
    private static long journalPages(RecordedRun run, ScaleModel model) {
        double besidePcm = Math.min((double) run.journalPages() * model.pcmScale(), (double) model.pages() / 8);
        return model.settings().prefersPcmForMetadata()
                ? Math.max(run.journalPages(), Math.round(besidePcm / model.scale()))
                : run.journalPages();
    }

    /** What a served drive would read from the filesystem, at the model's addresses. */
    private DiskLayout layoutOnModel(RecordedRun run) {
        String type = run.layout().type();
        if (type == null) {
            return DiskLayout.EMPTY;
        }
        Set<DiskLayout.Area> areas = new LinkedHashSet<>();
        if (run.journalPages() > 0) {
            areas.add(area(
                    layout.firstPage(RewritePattern.CIRCULAR),
                    layout.pages(RewritePattern.CIRCULAR),
                    Structure.JOURNAL));
        }
        written(RewritePattern.IN_PLACE)
                .filter(entry ->
                        !recording.isFlush(entry) && run.structureOf(entry).isMetadata())
                .forEach(entry -> areas.add(area(
                        layout.page(RewritePattern.IN_PLACE, load.patterns().place(entry)),
                        1,
                        run.structureOf(entry))));
        return new DiskLayout(List.of(new DiskLayout.Volume(type, 0, model.pages() * PAGE_BYTES, List.copyOf(areas))));
    }

    private static DiskLayout.Area area(long firstPage, long pages, Structure structure) {
        return new DiskLayout.Area(firstPage * PAGE_BYTES, (firstPage + pages) * PAGE_BYTES, structure);
    }

    @Override
    public int[] sliceStarts() {
        return starts;
    }

    /** Without TRIM, a drive in long use holds something at every address. */
    @Override
    public long filledPages() {
        return load.trims() ? layout.firstFreePage() : model.pages();
    }

    @Override
    public long pageStart(int index) {
        return layout.page(load.patterns().of(entries[index]), places[index]) * PAGE_BYTES;
    }

    /** Under TRIM there are none, as the free space is far more than any holes take. */
    @Override
    public List<Turnover> turnovers(double hostPages) {
        if (load.trims()) {
            return List.of();
        }
        long writes =
                IntStream.of(entries).filter(entry -> !recording.isFlush(entry)).count();
        long random = written(RewritePattern.RANDOM).count();
        long appended = written(RewritePattern.APPEND)
                .map(recording::page)
                .sorted()
                .distinct()
                .count();
        return List.of(
                new Turnover(model, layout, RewritePattern.RANDOM, (double) random / (double) writes, 1, hostPages),
                new Turnover(
                        model,
                        layout,
                        RewritePattern.APPEND,
                        (double) appended / (double) writes,
                        Math.round((double) written(RewritePattern.APPEND).count() / (double) Math.max(1, appended)),
                        hostPages));
    }

    private IntStream written(RewritePattern pattern) {
        return IntStream.of(entries).filter(entry -> load.patterns().of(entry) == pattern);
    }

    @Override
    public void begin(int slice) {
        if (movingPages[slice] == null) {
            movingPages[slice] = place(starts[slice], starts[slice + 1]);
        }
    }

    @Override
    public void end(int slice) throws DriveException {
        for (int pattern = 0; pattern < MOVING.size(); pattern++) {
            layout.advance(MOVING.get(pattern), movingPages[slice][pattern]);
        }
        if (load.trims()) {
            trimOldData(movingPages[slice][MOVING.indexOf(RewritePattern.APPEND)]);
        }
    }

    @Override
    public void endRun() {
        layout.reshuffle();
    }

    /** Fills in the places of a slice, and returns its distinct pages of each pattern that moves on. */
    private int[] place(int first, int end) {
        IntStream.range(first, end)
                .forEach(index -> places[index] = load.patterns().place(entries[index]));
        return MOVING.stream().mapToInt(pattern -> rank(pattern, first, end)).toArray();
    }

    private int rank(RewritePattern pattern, int first, int end) {
        int[] own = IntStream.range(first, end)
                .filter(index ->
                        !recording.isFlush(entries[index]) && load.patterns().of(entries[index]) == pattern)
                .toArray();
        int[] pages = IntStream.of(own)
                .map(index -> recording.page(entries[index]))
                .sorted()
                .distinct()
                .toArray();
        IntStream.of(own).forEach(index -> places[index] = Arrays.binarySearch(pages, recording.page(entries[index])));
        return pages.length;
    }

    /** The filesystem stays as full as it is, so as much is deleted as was added: here, what the last slice added. */
    private void trimOldData(int pages) throws DriveException {
        for (long place = -pages; place < 0; place++) {
            model.drive().zero(layout.page(RewritePattern.APPEND, place) * PAGE_BYTES, PAGE_BYTES);
        }
    }
}
