package dev.dreamdisk.tools.crash;

import dev.dreamdisk.tools.scratch.DiskImage;
import dev.dreamdisk.tools.scratch.ScratchPlan;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Saves a failing state, and works out what there is to say about it. */
final class FailureExplainer {
    private final ScratchPlan scratchPlan;
    private final Exploration exploration;
    private final ImageBuilder images;
    private final SaveDirectory directory;

    FailureExplainer(ScratchPlan scratchPlan, Exploration exploration, ImageBuilder images, SaveDirectory directory) {
        this.scratchPlan = scratchPlan;
        this.exploration = exploration;
        this.images = images;
        this.directory = directory;
    }

    /** {@code states} failed in the same way. */
    CrashFailure explain(Findings.Found found, long states) throws IOException {
        Cut cut = found.state().cut();
        CheckOutcome outcome = found.outcome();
        List<FileDifference> files = List.of();
        boolean untouched = false;
        if (outcome.cause() != CrashFailure.Cause.FILESYSTEM) {
            FileListing state = exploration.files(found.state());
            FileListing initial = exploration.filesAt(Cut.initial(cut.take()));
            files = FileDifference.between(
                    state, initial, flushedAround(cut), exploration.filesAt(Cut.finished(cut.take())));
            untouched = state.equals(initial);
        }
        CrashState.Fates fates = found.fates();
        return new CrashFailure(
                scratchPlan.filesystem(),
                outcome.cause(),
                outcome.cause() == CrashFailure.Cause.CHECK ? outcome.status() : null,
                states,
                found.number(),
                new CrashFailure.Moment(
                        cut.number(),
                        cut.take().commitsForced(),
                        cut.isAfterExit(),
                        untouched,
                        fates.kept(),
                        fates.torn(),
                        fates.lost()),
                cut.take().output().lastLine(cut.printedBytes()),
                outcome.output(),
                files.stream().limit(CrashFailure.MOST_FILES).toList(),
                files.size(),
                save(found).toString());
    }

    private List<FileListing> flushedAround(Cut cut) throws IOException {
        List<FileListing> listings = new ArrayList<>();
        for (CrashState state : List.of(CrashState.flushPoint(cut), CrashState.allKept(cut))) {
            try {
                listings.add(exploration.files(state));
            } catch (StateMount.BrokenFilesystemException broken) {
                // It has no versions to compare with.
            }
        }
        return listings;
    }

    private Path save(Findings.Found found) throws IOException {
        Cut cut = found.state().cut();
        Path file = directory.newFile(scratchPlan.filesystem() + "-" + found.number());
        try (DiskImage image = images.build(found.state())) {
            SavedState.write(
                    file, scratchPlan, image, acked -> cut.take().output().copyTo(acked, cut.printedBytes()));
        }
        return file;
    }
}
