package dev.dreamdisk.hfsl.map;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.dreamdisk.hfsl.api.BlockInfo;
import dev.dreamdisk.hfsl.api.BlockView;
import dev.dreamdisk.hfsl.api.Drive;
import dev.dreamdisk.hfsl.api.Hint;
import dev.dreamdisk.hfsl.api.PageHistory;
import dev.dreamdisk.hfsl.api.StreamPolicy;
import dev.dreamdisk.hfsl.drive.Drives;
import dev.dreamdisk.hfsl.drive.Hfsl;
import dev.dreamdisk.hfsl.drive.Images;
import dev.dreamdisk.hfsl.drive.RunOptions;
import dev.dreamdisk.hfsl.drive.Scatter;
import dev.dreamdisk.hfsl.settings.Setting;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.model.image.MemoryImage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The hook of {@link StreamPolicy}, through a whole drive. */
class StreamSelectorTest {
    private static final String SPY = "pcm_mode=off separation=" + Spy.class.getName() + " ";
    private static final List<String> CALLS = new ArrayList<>();

    /** Puts a written page in the stream of its number, and a moved one in stream 3. */
    public static class Spy implements StreamPolicy {
        @Override
        public int streams() {
            return 4;
        }

        @Override
        public int written(int page, Hint hint, PageHistory history) {
            CALLS.add("written " + page + " " + hint + ", " + seen(page, history));
            return page % 3;
        }

        @Override
        public int moved(int page, PageHistory history) {
            CALLS.add("moved");
            return 3;
        }

        @Override
        public void trimmed(int page, PageHistory history) {
            CALLS.add("trimmed " + page + ", " + seen(page, history));
        }

        @Override
        public void reclaimed(BlockView block) {
            CALLS.add("reclaimed from " + block.stream() + ", valid " + block.validShare() + ", opened "
                    + block.writesSinceOpened() + ", filled " + block.writesSinceFilled());
        }

        private static String seen(int page, PageHistory history) {
            return "age " + history.age(page) + " in " + history.stream(page);
        }
    }

    /** Each of its calls goes wrong now and then, in each way that it can. */
    public static final class Unreliable extends Spy {
        private static final SplittableRandom RANDOM = new SplittableRandom(1);

        @Override
        public int written(int page, Hint hint, PageHistory history) {
            return RANDOM.nextInt(200) == 0 ? 4 : page % 4;
        }

        @Override
        public int moved(int page, PageHistory history) {
            return RANDOM.nextInt(200) == 0 ? -1 : 3;
        }

        @Override
        public void reclaimed(BlockView block) {
            if (RANDOM.nextInt(50) == 0) {
                throw new IllegalStateException("separation= a bug");
            }
        }
    }

    /** Goes by the request. */
    public static final class Sizer extends Spy {
        @Override
        public int written(int page, long requestBytes, Hint hint, PageHistory history) {
            CALLS.add(page + " of " + requestBytes + " " + hint);
            return 0;
        }
    }

    /** Asks for too much. */
    public static final class Seventeen extends Spy {
        @Override
        public int streams() {
            return 17;
        }
    }

    @BeforeEach
    void forget() {
        CALLS.clear();
    }

    @Test
    void thePolicySeesTheAddressTheHintTheAgeAndTheLastStream() throws IOException {
        Hfsl drive = Drives.tinyWithoutData(SPY);
        Drives.writePages(drive, 4, 3, Hint.NONE);
        Drives.writePages(drive, 4, 1, Hint.COLD);
        drive.zero(5 * 2048, 2048);
        Drives.writePage(drive, 5);
        assertThat(CALLS)
                .containsExactly(
                        "written 4 NONE, age -1 in -1",
                        "written 5 NONE, age -1 in -1",
                        "written 6 NONE, age -1 in -1",
                        "written 4 COLD, age 3 in 1",
                        "trimmed 5, age 2 in 2",
                        "written 5 NONE, age -1 in -1");
    }

    /** The block is opened at the 2nd write and full at the 8th, and the 16th kills its last page. */
    @Test
    void aBlockThatDiesByItselfIsReportedOnce() throws IOException {
        Hfsl drive = Drives.tinyWithoutData(SPY + "channels=1");
        for (int write = 0; write < 16; write++) {
            Drives.writePage(drive, 1 + 3 * (write % 8));
        }
        assertThat(CALLS)
                .filteredOn(call -> call.startsWith("reclaimed"))
                .containsExactly("reclaimed from 1, valid 0.0, opened 14, filled 8");
    }

    @ParameterizedTest
    @ValueSource(strings = {"pcm_mode=buffer", "slc_cache=32K"})
    void aPageThatGoesElsewhereFirstIsAskedAboutWhenItLeaves(String first) throws IOException {
        Hfsl drive = Drives.tinyWithoutData(SPY + first);
        Drives.writePages(drive, 0, 2, Hint.NONE);
        assertThat(CALLS).isEmpty();
        Drives.writePages(drive, 2, 250, Hint.NONE);
        assertThat(CALLS).contains("written 0 NONE, age -1 in -1");
    }

    /** A page has 2,048 bytes. The last write pushes the others out of PCM or the cache. */
    @ParameterizedTest
    @ValueSource(strings = {"pcm_mode=off", "pcm_mode=buffer", "pcm_mode=off slc_cache=32K"})
    void thePolicySeesTheSizeAndHintOfAPagesLastRequestWhereverItWentFirst(String first) throws IOException {
        Hfsl drive = Drives.tinyWithoutData("separation=" + Sizer.class.getName() + " metadata=off " + first);
        drive.write(0, 6144, null, null, Hint.NONE, false);
        drive.write(4096, 512, null, null, Hint.METADATA, false);
        drive.write(6144, 2048, null, null, Hint.COLD, false);
        drive.write(8192, 2048, null, null, Hint.NONE, false);
        drive.zero(8192, 1024);
        drive.write(10_240, 500_000, null, null, Hint.METADATA, false);
        assertThat(CALLS)
                .contains("0 of 6144 NONE", "1 of 6144 NONE", "2 of 512 METADATA", "3 of 2048 COLD")
                .contains("4 of 1024 NONE", "5 of 500000 METADATA")
                .noneMatch(call -> call.startsWith("written"));
    }

    @Test
    void aPageThatWasInPcmBeforeThePolicyStartedComesWithoutARequest() throws IOException {
        Hfsl drive = Drives.tinyWithoutData("metadata=off pcm_mode=buffer");
        drive.write(0, 2048, null, null, Hint.METADATA, false);
        drive.set(Map.of("separation", Sizer.class.getName()));
        drive.write(2048, 500_000, null, null, Hint.METADATA, false);
        assertThat(CALLS).contains("written 0 NONE, age -1 in -1", "1 of 500000 METADATA");
    }

    @Test
    void eachStreamFillsItsOwnBlocksAndGcReportsEachVictim() throws IOException {
        Hfsl drive = Drives.tinyWithoutData(SPY + "size=2M wordlines_per_block=8");
        Drives.writePages(drive, 0, 1024, Hint.NONE);
        drive.drain();
        Map<Integer, Integer> streamOfBlock = new HashMap<>();
        for (int page = 0; page < 1024; page++) {
            assertThat(streamOfBlock.merge(Drives.locatePage(drive, page).block(), page % 3, (old, now) -> old))
                    .isEqualTo(page % 3);
        }
        overwrite(drive, 3000);
        assertThat(Collections.frequency(CALLS, "moved")).isPositive().isEqualTo(Drives.count(drive, Counter.GC_PAGES));
        // A freed block is erased only when it is opened again.
        assertThat(CALLS.stream().filter(call -> call.startsWith("reclaimed")).count()
                        - Drives.count(drive, Counter.ERASES))
                .isBetween(1L, 12L);
    }

    /** Its block was opened with the first of 32 wordlines, which held 64 pages. */
    @Test
    void afterARestartAPageHasItsBlocksStreamAndAge() throws IOException {
        MemoryImage image = Drives.formatted(Drives.tiny(SPY));
        Hfsl before = Images.open(image, RunOptions.timeless());
        for (int page = 2; page < 2 + 3 * 64; page += 3) {
            Drives.writePage(before, page);
        }
        before.commit();
        Drives.writePage(Images.open(image, RunOptions.timeless()), 2);
        assertThat(CALLS).last().isEqualTo("written 2 NONE, age 65 in 2");
    }

    @Test
    void aPolicyThatFailsLosesNothingThatWasAnswered(@TempDir Path directory) throws IOException {
        Path image = directory.resolve("d.img");
        Images.create(image, Drives.tiny("pcm_mode=off separation=" + Unreliable.class.getName()));
        SplittableRandom random = new SplittableRandom(1);
        byte[][] answered = new byte[256][2048];
        Set<String> failures = new HashSet<>();
        try (Drive drive = Drive.open(image)) {
            for (int write = 0; write < 1500; write++) {
                int page = write < 256 ? write : random.nextInt(256);
                byte[] data = Drives.data(random, 2048, 0.5);
                try {
                    drive.writePage(page, data, Hint.NONE);
                    answered[page] = data;
                } catch (IllegalStateException failure) {
                    failures.add(String.valueOf(failure.getMessage()).replaceFirst("\\S+ ", ""));
                }
            }
        }
        assertThat(failures)
                .containsOnly(
                        "a bug",
                        "chose stream 4, but its streams are 0 to 3",
                        "chose stream -1, but its streams are 0 to 3");
        try (Hfsl drive = Images.open(image, RunOptions.stopped(false))) {
            for (int page = 0; page < 256; page++) {
                assertThat(Drives.read(drive, 2048L * page, 2048)).isEqualTo(answered[page]);
            }
            Drives.assertClean(drive);
        }
    }

    @Test
    void aPolicyWithTooManyStreamsIsRefusedEvenOnAStoppedDrive() throws IOException {
        Hfsl drive = Images.open(Drives.formatted(Drives.tiny("")), RunOptions.stopped(true));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> drive.set(Map.of("separation", Seventeen.class.getName())))
                .withMessageEndingWith("asks for 17 streams; a policy may have 1 to 16");
        assertThat(drive.settings().text(Setting.SEPARATION)).isEqualTo("on");
    }

    /** Two spare blocks, and up to 16 streams on every channel. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "channels=1",
                "channels=1 reserved_blocks=11 gc_step_pages=1",
                "channels=8 journal_size=1M wordlines_per_block=8 gc_step_pages=1",
                "channels=1 wordlines_per_block=32",
                "channels=1 size=1536K map_cache=2K spare=0.03 code_pages=write-mostly"
            })
    void noPolicyRunsAFullDriveOutOfRoom(String geometry) throws IOException {
        Hfsl drive = Drives.tinyWithoutData(Scatter.SETTING + " pcm_mode=off retire=off spare=0.01 " + geometry);
        Drives.writePages(drive, 0, Drives.pages(drive), Hint.NONE);
        overwrite(drive, 4000);
        assertThat(drive.isReadOnly()).isFalse();
    }

    @ParameterizedTest
    @ValueSource(strings = {"off", "dac"})
    void theOpenBlocksOfStreamsThatAreGoneAreFinishedByOthers(String next) throws IOException {
        Hfsl drive =
                Drives.tinyWithoutData(Scatter.SETTING + " pcm_mode=off size=4M channels=1 wordlines_per_block=16");
        overwrite(drive, 2000);
        assertThat(openBlocks(drive)).isGreaterThan(12);
        drive.set(Map.of("separation", next));
        overwrite(drive, 4000);
        assertThat(openBlocks(drive)).isLessThanOrEqualTo(next.equals("off") ? 1 : 6);
    }

    /** Alone, a stream has all 8 channels. With a sixteenth of the programs it has 1 + 32 / 16 of them. */
    @Test
    void aStreamIsAsWideAsItsShareOfTheProgramsNeeds() throws IOException {
        String drive = " pcm_mode=off size=16M channels=8 journal_size=1M wordlines_per_block=16";
        Hfsl one = Drives.tinyWithoutData("separation=dac" + drive);
        Drives.writePages(one, 0, 100, Hint.NONE);
        assertThat(openBlocks(one)).isEqualTo(8);
        Hfsl sixteen = Drives.tinyWithoutData(Scatter.SETTING + drive);
        overwrite(sixteen, 8000);
        assertThat(openBlocks(sixteen)).isBetween(32L, 48L);
    }

    private static long openBlocks(Hfsl drive) throws IOException {
        return drive.status().blocks().stream()
                .filter(block -> block.state() == BlockInfo.State.OPEN)
                .count();
    }

    private static void overwrite(Hfsl drive, int writes) throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        for (int write = 0; write < writes; write++) {
            Drives.writePage(drive, random.nextInt(Drives.pages(drive)));
        }
    }
}
