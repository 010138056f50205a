package dev.dreamdisk.tools.crash;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.dreamdisk.hfsl.fault.WriteSurvival;
import dev.dreamdisk.tools.attach.Resources;
import dev.dreamdisk.tools.scratch.DiskImage;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A drive is written here with a letter for each sector, '.' for zeros, and after a space how much was promised. */
class StatePlanTest {
    private static final int SECTOR = 512;
    private static final int SECTORS = 64;

    private final Resources opened = new Resources();
    private final ImageBuilder images = opened.keep(new ImageBuilder());
    private WriteLog log;

    @BeforeEach
    void open() throws IOException {
        log = opened.keep(new WriteLog(SECTORS * SECTOR, WriteLog.MOST_BYTES));
    }

    @AfterEach
    void close() throws IOException {
        opened.close();
    }

    @Test
    void flushPointsComeFirstAndSmallWindowsAreTriedInFull() throws IOException {
        write(0, "oo");
        long start = log.size();
        write(0, "ab");
        write(2, "c");
        log.flush(1);
        log.flush(2);
        log.zero(0, SECTOR, false, 0);
        write(3, "d");
        log.flush(3);
        StatePlan plan = StatePlan.of(List.of(take(start, log.size())), 100, SECTOR, 1);
        List<String> drives = drives(plan, 4);
        assertThat(drives.subList(0, 3)).containsExactly("oo.. 1", "abc. 3", ".bcd 0");
        assertThat(drives.subList(3, drives.size()))
                .containsExactlyInAnyOrder(
                        "ao.. 1", "ob.. 1", "ooc. 1", "ab.. 1", "aoc. 1", "obc. 1", ".bc. 3", "abcd 3");
        assertThat(plan.possible()).isEqualTo(11);
        assertThat(plan.flushPoints()).isEqualTo(3);
    }

    @Test
    void theStartOfTheFirstLinePromisesNothing() throws IOException {
        PrintedOutput output = opened.keep(new PrintedOutput(failure -> {}));
        for (String text : List.of("saving a... ", "done\n")) {
            Files.writeString(output.path(), text);
            write(0, text.substring(0, 1));
            log.flush(output.promisedBytes());
        }
        output.end();
        Take take = new Take(log, 0, log.size(), output, Take.Commits.OWN, List.of());
        assertThat(drives(StatePlan.of(List.of(take), 100, SECTOR, 1), 1)).containsExactly(". 0", "s 17", "d 17");
    }

    @Test
    void aWriteTearsOnlyAtMultiplesOfTheUnit() throws IOException {
        write(1, "abc");
        log.flush(0);
        assertThat(drives(StatePlan.of(List.of(take(0, 2)), 100, 2 * SECTOR, 1), 4))
                .containsExactlyInAnyOrder(".... 0", ".a.. 0", "..bc 0", ".abc 0");
    }

    @Test
    void anAnsweredFuaWriteIsSafeButNotTheWritesBeforeIt() throws IOException {
        write(0, "a");
        log.write(SECTOR, sectors("F"), true, 1);
        write(2, "b");
        log.flush(2);
        assertThat(drives(StatePlan.of(List.of(take(0, 4)), 100, SECTOR, 1), 3))
                .containsExactlyInAnyOrder("... 1", "a.. 1", ".F. 1", ".F. 2", "aF. 2", ".Fb 2", "aFb 0");
    }

    @Test
    void aLargeWindowIsSampledByTheSeedAndThePowerCutsRule() throws IOException {
        for (int request = 0; request < 8; request++) {
            write(8 * request, "abcdefgh");
        }
        log.flush(0);
        List<Take> takes = List.of(take(0, log.size()));
        StatePlan plan = StatePlan.of(takes, 60, SECTOR, 7);
        List<String> drives = drives(plan, SECTORS);
        assertThat(drives).hasSize(60).doesNotHaveDuplicates();
        assertThat(plan.possible()).isEqualTo(0x1p64);
        assertThat(drives(StatePlan.of(takes, 60, SECTOR, 7), SECTORS)).isEqualTo(drives);
        assertThat(drives(StatePlan.of(takes, 60, SECTOR, 8), SECTORS)).isNotEqualTo(drives);
        for (int request = 0; request < 8; request++) {
            String before = "abcdefgh".repeat(request);
            String after = "abcdefgh".repeat(7 - request);
            String noneAfter = ".".repeat(after.length()) + " 0";
            assertThat(drives)
                    .contains(
                            ".".repeat(before.length()) + "abcdefgh" + noneAfter,
                            before + "........" + after + " 0",
                            before + "........" + noneAfter,
                            before + "abcd...." + noneAfter);
        }
        assertThat(plan.states())
                .filteredOn(state -> state.rule() == CrashState.Rule.SEEDED)
                .isNotEmpty()
                .allSatisfy(state -> assertThat(drive(state, SECTORS)).isEqualTo(powerCut(state.argument())));
    }

    @Test
    void flushPointsThatDoNotFitLeaveAQuarterAndKeepTheCutAtTheExit() throws IOException {
        for (int flush = 1; flush <= 1000; flush++) {
            write(0, "ab");
            log.flush(flush);
        }
        StatePlan plan = StatePlan.of(List.of(take(0, 2 * 700)), 12, SECTOR, 1);
        assertThat(plan.flushPoints()).isEqualTo(1001);
        assertThat(plan.states()).hasSize(12);
        assertThat(plan.states())
                .filteredOn(CrashState::isFlushPoint)
                .hasSize(9)
                .anyMatch(state -> state.cut().printedBytes() == 701);
    }

    @Test
    void theLogRefusesMoreThanItsLimit() throws IOException {
        WriteLog small = opened.keep(new WriteLog(SECTORS * SECTOR, 2 * SECTOR));
        small.write(0, sectors("ab"), false, 0);
        assertThatThrownBy(() -> small.flush(0)).hasMessageContaining("more than 1 KiB");
    }

    private static String powerCut(long seed) {
        WriteSurvival survival = new WriteSurvival(seed, SECTOR);
        return IntStream.range(0, SECTORS)
                .mapToObj(at -> survival.keeps(at / 8 + 1, (long) at * SECTOR) ? "" + (char) ('a' + at % 8) : ".")
                .collect(Collectors.joining("", "", " 0"));
    }

    private Take take(long start, long exit) throws IOException {
        return new Take(log, start, exit, opened.keep(new PrintedOutput(failure -> {})), Take.Commits.OWN, List.of());
    }

    private void write(int sector, String letters) throws IOException {
        log.write((long) sector * SECTOR, sectors(letters), false, 0);
    }

    private static ByteBuffer sectors(String letters) {
        return ISO_8859_1.encode(letters.replaceAll(".", "$0".repeat(SECTOR)));
    }

    private List<String> drives(StatePlan plan, int sectors) throws IOException {
        List<String> drives = new ArrayList<>();
        for (CrashState state : plan.states()) {
            drives.add(drive(state, sectors));
        }
        return drives;
    }

    private String drive(CrashState state, int sectors) throws IOException {
        try (DiskImage image = images.build(state)) {
            String bytes = Files.readString(image.path(), ISO_8859_1).replace('\0', '.');
            // A sector that is not one letter throughout stays as it is, and so shows.
            return bytes.substring(0, sectors * SECTOR).replaceAll("(.)\\1{511}", "$1") + " "
                    + state.cut().printedBytes();
        }
    }
}
