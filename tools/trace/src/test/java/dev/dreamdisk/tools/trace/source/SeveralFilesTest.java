package dev.dreamdisk.tools.trace.source;

import static dev.dreamdisk.tools.trace.Traces.read;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.dreamdisk.tools.harness.Archives;
import dev.dreamdisk.tools.trace.Traces;
import dev.dreamdisk.tools.trace.Traces.Reading;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SeveralFilesTest {
    @TempDir
    Path directory;

    /** File f has the seconds f, f + 7, f + 14 and so on, and each request's sector is its second. */
    @Test
    void filesAreMergedByTimeAndShareTheirDevices() throws IOException {
        List<Path> files = new ArrayList<>();
        for (int first = 6; first >= 0; first--) {
            StringBuilder text = new StringBuilder();
            for (int second = first; second < 35_000; second += 7) {
                text.append("9," + second + ",512,w," + second + "\n");
            }
            files.add(file("part" + first, text.toString()));
        }
        Reading trace = read(files);
        assertThat(trace.requests())
                .isEqualTo(IntStream.range(0, 35_000)
                        .mapToObj(second -> "write 0:" + 512 * second + "+512 @" + second)
                        .toList());
        assertThat(trace.notes()).contains("side by side");
    }

    @Test
    void filesWithoutTimesFollowEachOtherAsGiven() throws IOException {
        Path reads = file("a", "op,offset,size\nr,0,512\nr,512,512\n");
        Path writes = file("b", "op,offset,size\nw,0,512\nw,512,512\n");
        assertThat(read(List.of(writes, reads)).requests())
                .map(request -> request.charAt(0))
                .containsExactly('w', 'w', 'r', 'r');
    }

    @Test
    void aGapOfYearsBetweenFilesIsLeftOut() throws IOException {
        Reading trace = read(List.of(file("a", "0,0,512,w,0\n0,0,512,w,2\n"), file("b", "0,0,512,r,1700000000\n")));
        assertThat(trace.requests()).last().isEqualTo("read 0:0+512 @2");
        assertThat(trace.notes()).contains("more than a year");
    }

    @Test
    void anArchivesOtherFilesAreNamedAndLeftOut() throws IOException {
        Reading trace = read(Archives.tar(Map.of(
                "set/README.txt", Archives.text("For example:\n0,1,512,w,0.0\nand so on\n"),
                "set/sizes.csv", Archives.text("0,536870912000\n"),
                "set/b.gz", Archives.gzip(Archives.text("# b\n0,2,512,w,1.0\n")),
                "set/a.gz", Archives.gzip(Archives.text("0,3,512,r,4.0\n")))));
        assertThat(trace.requests()).containsExactly("write 0:1024+512 @0", "read 0:1536+512 @3");
        assertThat(trace.notes())
                .contains("2 files left out", "t/set/README.txt", "t/set/sizes.csv", "line 1 of t/set/b.gz");
    }

    @Test
    void aDamagedTraceInAnArchiveIsNotLeftOutAndAnArchiveWithoutATraceIsRefused() throws IOException {
        byte[] damaged =
                Archives.zip(Map.of("a", Archives.text("0,3,512,r,4.0\n"), "b", Archives.text("0,3,512,r,4.0\n0,x")));
        assertThatIOException()
                .isThrownBy(() -> read(damaged))
                .withMessageStartingWith("t/b, line 2: expected 5 fields");
        byte[] prose = Archives.zip(Map.of("a", Archives.text("Dear all\n")));
        assertThatIOException()
                .isThrownBy(() -> read(prose))
                .withMessageStartingWith("t/a, line 1: 'Dear all' is neither");
    }

    @Test
    void theFilesOfOneTraceMustBeAlikeAndEachATrace() throws IOException {
        Path bytes = file("bytes", "op,offset,size\nw,0,4096\n");
        List<Path> formats = List.of(bytes, file("spc", "0,0,512,w,0\n"));
        assertThatIOException().isThrownBy(() -> read(formats)).withMessageContainingAll("format csv", "in spc");
        List<Path> units = List.of(bytes, file("sectors", "op,offset,size\nw,0,8\n"));
        assertThatIOException()
                .isThrownBy(() -> read(units))
                .withMessageContainingAll("in bytes", "sectors", "--units");
        List<Path> prose = List.of(bytes, file("prose", "Dear all\n"));
        assertThatIOException().isThrownBy(() -> read(prose)).withMessageContaining("is neither");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> read(List.of(bytes, bytes)))
                .withMessageContaining("given twice");
    }

    private Path file(String name, String text) throws IOException {
        return Files.writeString(directory.resolve(name), text);
    }

    @Test
    void textThatHasTheWordsOfAHeaderIsLeftOutOfAnArchive() throws IOException {
        Reading trace = read(Archives.tar(Map.of(
                "Kconfig.in", Archives.text("This is a block device driver\n8 16 32\n"),
                "io.h", Archives.text("type, offset, size\nreturn 1, 2\n"),
                "plot.json", Archives.text("x".repeat(70_000)),
                "sums.xlsx", Archives.zip(Map.of("[Content_Types].xml", Archives.text("<x/>"))),
                "trace", Archives.text("0,3,512,r,4.0\n"))));
        assertThat(trace.requests()).containsExactly("read 0:1536+512 @0");
        assertThat(trace.notes()).contains("4 files left out");
    }

    @Test
    void aDirectoryIsReadWithAllBelowIt() throws IOException {
        file("a", "0,1,512,w,0\n");
        Files.createDirectories(directory.resolve("day/hour"));
        file("day/hour/a", "0,2,512,w,1\n");
        assertThat(read(List.of(directory)).requests()).containsExactly("write 0:512+512 @0", "write 0:1024+512 @1");
    }

    @Test
    void aDownloadBesideWhatWasUnpackedFromItCountsOnce() throws IOException {
        String rows = "0,1,512,w,0\n0,2,512,w,1\n";
        Path plain = file("a.csv", rows);
        Path packed = Files.write(directory.resolve("a.csv.gz"), Archives.gzip(Archives.text(rows)));
        Files.write(directory.resolve("all.tar"), Archives.tar(Map.of("other", Archives.text(rows))));
        Reading trace = read(List.of(directory));
        assertThat(trace.requests()).hasSize(2);
        assertThat(trace.notes()).contains("2 files left out for holding the same requests");
        assertThat(read(List.of(plain, packed)).requests()).hasSize(2);
        Reading mirrored = read(List.of(plain, file("mirror", rows)));
        assertThat(mirrored.requests()).hasSize(4);
        assertThat(mirrored.notes()).contains("1 file replayed in spite of");
    }

    /** The second piece has lost its start, or its header, or all that it held. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            1.csv   | 2.csv  | zeros
            2.csv   | 1.csv  | zeros
            web.csv | db.csv | zeros
            xaa     | xab    | rows
            day1    | day2   | prose
            mon     | tue    | prose
            mon.spc | tue.spc.gz | prose
            a.log   | a.log.1 | prose
            t.aa    | t.ab   | rows
            a.csv   | b.tar.gz | prose
            p1.spc  | p2.spc | empty
            """)
    void aDamagedPieceIsNotLeftOut(String sound, String damaged, String kind) throws IOException {
        String rows = "2.5,write,0,4096\n".repeat(9);
        Map<String, String> texts =
                Map.of("zeros", "\0".repeat(4096) + rows, "rows", rows, "prose", "Not Found\n", "empty", "");
        Path first = file(sound, "time,op,offset,size\n" + rows);
        Path second = file(damaged, texts.get(kind));
        byte[] archive = Archives.tar(Map.of(sound, Files.readAllBytes(first), damaged, Files.readAllBytes(second)));
        assertThatIOException().isThrownBy(() -> read(List.of(directory))).withMessageStartingWith(second.toString());
        assertThatIOException().isThrownBy(() -> read(archive)).withMessageStartingWith("t/" + damaged);
        assertThatIOException().isThrownBy(() -> read(archive)).withMessageContaining("--skip-damaged");
        assertThat(read(archive, "--skip-damaged").notes()).contains("1 file left out", damaged);
    }

    @Test
    void anEmptyFileThatWasNamedIsRefusedToo() throws IOException {
        List<Path> files = List.of(file("a.spc", "0,1,512,w,0\n"), file("b", ""));
        assertThatIOException().isThrownBy(() -> read(files)).withMessageContainingAll("b is empty", "--skip-damaged");
    }

    @Test
    void aHeaderAloneIsAnHourWithoutRequestsAndChecksumsAreNoPiece() throws IOException {
        file("1.txt", "time,op,offset,size\n2.5,write,0,4096\n");
        file("2.txt", "time,op,offset,size\n");
        for (String name : List.of("LICENCE.txt", "md5sums.txt", "checksums.txt", ".notes.txt", "run.log")) {
            file(name, "Some words\n");
        }
        assertThat(read(List.of(directory)).notes()).contains("6 files left out");
    }

    @Test
    void anIdleCpuLeavesAnEmptyFile() throws IOException {
        Files.copy(Traces.sample("one.blktrace.0"), directory.resolve("one.blktrace.0"));
        file("one.blktrace.1", "");
        assertThat(read(List.of(directory)).requests())
                .isEqualTo(read(List.of(Traces.sample("one.blktrace.0"))).requests());
    }

    @Test
    void aLogWithTimesIsNotMergedWithOneWithout() throws IOException {
        List<Path> logs = List.of(
                file("a", "fio version 2 iolog\nf write 0 512\n"), file("b", "fio version 3 iolog\n5 f read 0 512\n"));
        assertThatIOException().isThrownBy(() -> read(logs)).withMessageContaining("has times");
    }

    @Test
    void aTableOfSomethingElseMayLieBesideATraceButALinkToALostFileMayNot() throws IOException {
        file("io_traces.csv", "0,1,512,w,0\n");
        file("device_size.csv", "0,536870912000\n1,42949672960\n");
        assertThat(read(List.of(directory)).notes()).contains("1 file left out");
        Files.createSymbolicLink(directory.resolve("more.csv"), directory.resolve("gone"));
        assertThatIOException().isThrownBy(() -> read(List.of(directory))).withMessageContaining("more.csv");
    }

    @Test
    void zerosInPlaceOfTheFirstRowsAreNoTitle() {
        String rows = "0,1,512,w,0\n".repeat(99);
        assertThatIOException()
                .isThrownBy(() -> read("# x\n".repeat(300) + "\0".repeat(4096) + "w\n" + rows))
                .withMessageContaining("zero bytes");
    }
}
