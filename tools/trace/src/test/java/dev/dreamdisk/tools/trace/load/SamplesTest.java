package dev.dreamdisk.tools.trace.load;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import dev.dreamdisk.tools.trace.TraceFormat;
import dev.dreamdisk.tools.trace.Traces;
import dev.dreamdisk.tools.trace.Traces.Reading;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A made-up file of each kind. The totals come from another reader. */
class SamplesTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            five-columns-bytes.trace        | DISKSIM      | 4 | 10 | 0 | 446464 | 2750
            uptime-nanoseconds.csv          | CSV          | 3 |  6 | 0 | 188416 | 11500
            wiscsim-events.txt              | WISCSIM      | 3 |  6 | 1 | 180224 | 3200
            systor17.csv                    | SYSTOR       | 4 |  9 | 0 | 135168 | 4250
            alibaba.csv                     | ALIBABA      | 5 | 11 | 0 | 102400 | 5500
            tencent-cbs.csv                 | TENCENT      | 5 | 12 | 0 | 446464 | 9000
            fiu.blkparse                    | FIU          | 5 | 10 | 0 |  40960 | 7125
            nexus5.txt                      | NEXUS5       | 6 | 12 | 0 | 226304 | 8400
            microsoft-etw.csv               | ETW          | 4 |  8 | 0 | 114688 | 6750
            ftrace.txt                      | FTRACE       | 3 |  6 | 1 | 172032 | 3500
            ftrace-inserts.txt              | FTRACE       | 2 |  6 | 0 | 102400 | 2500
            trace-cmd-report.txt            | FTRACE       | 3 |  5 | 1 | 212992 | 2250
            perf-script.txt                 | PERF         | 3 |  7 | 1 | 360448 | 4750
            biosnoop-bcc.txt                | BIOSNOOP     | 4 | 10 | 0 | 196608 | 5250
            thesios.csv                     | THESIOS      | 4 |  8 | 0 | 281232 | 3750
            cloudphysics.csv                | CLOUDPHYSICS | 6 | 13 | 0 | 221184 | 45000
            blkparse-s.txt                  | BLKPARSE     | 2 |  5 | 1 |  61440 | 1750
            one.blktrace.0                  | BLKTRACE     | 4 |  8 | 1 | 454656 | 4500
            pair.blktrace.0 pair.blktrace.1 | BLKTRACE     | 5 |  9 | 2 | 221184 | 6250
            hour-2.csv hour-1.csv           | MSR          | 4 | 11 | 0 | 327680 | 7000000
            wpa-disk-usage.csv              | CSV          | 16 | 40 | 0 | 10726912 | 1288
            iosnoop-ts.txt                  | IOSNOOP      | 13 | 27 | 0 | 475136 | 697
            hfplayer.csv                    | HFPLAYER     | 13 | 27 | 0 | 655360 | 55
            disksim-validate.trace          | VALIDATE     | 11 | 29 | 0 | 129024 | 1389
            packed.csv.xz                   | MSR          | 6 | 14 | 0 | 430080 | 12500
            packed.csv.zst                  | MSR          | 6 | 14 | 0 | 430080 | 12500
            packed.csv.bz2                  | MSR          | 6 | 14 | 0 | 430080 | 12500
            packed.zip                      | MSR          | 6 | 14 | 0 | 430080 | 12500
            packed.tar.gz                   | MSR          | 6 | 14 | 0 | 430080 | 12500
            """)
    void eachIsRecognisedAndGivesItsTotals(
            String files, TraceFormat format, long reads, long writes, long trims, long bytesWritten, long millis)
            throws IOException {
        List<Path> paths = Stream.of(files.split(" ")).map(Traces::sample).toList();
        Reading trace = Traces.read(paths);
        assertThat(trace.format()).isEqualTo(format);
        assertThat(totals(trace)).containsExactly(reads, writes, trims, bytesWritten, millis);
        assertThat(Traces.read(paths, "--format " + format).requests()).isEqualTo(trace.requests());
    }

    @Test
    void numberedColumnsGiveTheSameTotals() throws IOException {
        assertThat(totals(read("headerless-sectors.csv", "--columns time=1,operation=4,offset=5,size=6")))
                .containsExactly(3L, 8L, 0L, 446_464L, 6_500L);
        assertThat(totals(read("wiscsim-events.txt", "--columns time=6,operation=3,offset=4,size=5")))
                .containsExactly(3L, 6L, 1L, 180_224L, 3_200L);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "systor17.csv",
                "cloudphysics.csv",
                "biosnoop-bcc.txt",
                "thesios.csv",
                "microsoft-etw.csv",
                "iosnoop-ts.txt",
                "hfplayer.csv"
            })
    void aPieceWithoutItsHeaderReadsTheSame(String file) throws IOException {
        String rows = Files.readString(Traces.sample(file)).replaceAll("(?im)^.*(time|header|latms|usecs).*\n", "");
        assertThat(Traces.read(rows).requests()).isEqualTo(read(file).requests());
    }

    @Test
    void bpftracesBiosnoopHasNothingToReplay() {
        assertThatIOException()
                .isThrownBy(() -> read("biosnoop-bpftrace.txt"))
                .withMessageContaining("no operation, offset or size");
    }

    private static Reading read(String file, String... flags) throws IOException {
        return Traces.read(List.of(Traces.sample(file)), flags);
    }

    private static List<Long> totals(Reading trace) {
        long written = of("write", trace)
                .mapToLong(write -> Long.parseLong(write.split("[+ ]")[2]))
                .sum();
        return List.of(
                of("read", trace).count(),
                of("write", trace).count(),
                of("trim", trace).count(),
                written,
                Math.round(trace.nanos().get(trace.nanos().size() - 1) / 1e6));
    }

    private static Stream<String> of(String operation, Reading trace) {
        return trace.requests().stream().filter(request -> request.startsWith(operation));
    }
}
