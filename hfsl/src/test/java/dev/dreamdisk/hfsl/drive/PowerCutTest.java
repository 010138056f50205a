package dev.dreamdisk.hfsl.drive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.DriveStatus;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

/** {@code -Dcuts=N} sets how many cuts are made, and {@code -Dcuts.seed=S} the first seed. */
class PowerCutTest {
    @Test
    void aShortRunSurvivesACutAtEveryIo() {
        PowerCutRun run = new PowerCutRun(2, false);
        run.run();
        assertThat(run.cuts).isGreaterThan(20);
    }

    @Test
    void andOneWithSixteenStreams() {
        PowerCutRun run = new PowerCutRun(4, false);
        run.run(PowerCutRun.SIXTEEN_STREAMS);
        assertThat(run.cuts).isGreaterThan(20);
    }

    @Tag("long")
    @Test
    void noCutLosesFlushedDataOrLeavesAFaultyImage() {
        long wanted = Long.getLong("cuts", 5000);
        AtomicLong seeds = new AtomicLong(Long.getLong("cuts.seed", 0));
        AtomicLong cuts = new AtomicLong();
        Map<String, Long> covered = new ConcurrentHashMap<>();
        IntStream.range(0, Runtime.getRuntime().availableProcessors())
                .parallel()
                .forEach(thread -> {
                    while (cuts.get() < wanted) {
                        PowerCutRun run = new PowerCutRun(seeds.getAndIncrement(), false);
                        DriveStatus status = run.run();
                        cuts.addAndGet(run.cuts);
                        for (Counter counter : List.of(
                                Counter.GC_PAGES,
                                Counter.PCM_PAGES_EVICTED,
                                Counter.LEVELING_PAGES,
                                Counter.RETIRED_BLOCKS,
                                Counter.HOST_TRIMS)) {
                            covered.merge(counter.key(), status.total().get(counter), Long::sum);
                        }
                        covered.merge("bytes punched", run.punchedBytes, Long::sum);
                        covered.merge("writes during syncs", run.writesDuringSyncs, Long::sum);
                        covered.merge("checkpoints", status.pcm().checkpoints(), Long::sum);
                        covered.merge(
                                "journal laps",
                                (long) status.pcm().journalWrites().min(),
                                Long::sum);
                    }
                });
        System.out.println(cuts + " power cuts, up to seed " + seeds + ", over " + covered);
        assertThat(covered)
                .allSatisfy((what, count) -> assertThat(count).as(what).isPositive());
    }

    @Tag("long")
    @ParameterizedTest
    @FieldSource("dev.dreamdisk.hfsl.drive.PowerCutRun#MEASURED_CHIPS")
    void norDoesOneOnTlcOrQlc(String settings) {
        PowerCutRun everyIo = new PowerCutRun(4, false);
        everyIo.run(settings);
        assertThat(everyIo.cuts).isGreaterThan(20);
        // What a seed reaches shifts with the bytes that a commit writes, so seeds are run until one has reached both.
        assertThat(LongStream.of(3, 5, 7, 9)
                        .mapToObj(seed ->
                                new PowerCutRun(seed, false).run(settings).total())
                        .anyMatch(worn -> worn.get(Counter.GC_PAGES) > 0 && worn.get(Counter.RETIRED_BLOCKS) > 0))
                .as("a run collected garbage and retired a block")
                .isTrue();
    }

    @Tag("long")
    @ParameterizedTest
    @FieldSource("dev.dreamdisk.hfsl.drive.PowerCutRun#PROFILES")
    void norOnAnyProfile(String settings) {
        PowerCutRun everyIo = new PowerCutRun(12, false);
        everyIo.run(settings);
        DriveStatus worn = new PowerCutRun(3, false).run(settings);
        assertThat(everyIo.cuts).isGreaterThan(20);
        assertThat(worn.total().get(Counter.GC_PAGES)).isPositive();
        assertThat(worn.total().get(Counter.FOLDED_BYTES) > 0).isEqualTo(settings.contains("slc_cache"));
        assertThat(worn.total().get(Counter.MERGE_BYTES) > 0).isEqualTo(settings.contains("allocation_unit"));
        assertThat(worn.total().get(Counter.MAP_BYTES) > 0).isEqualTo(settings.contains("map_cache"));
    }

    @Tag("long")
    @Test
    void ifSpaceIsReusedBeforeItsSyncHasEndedItFails() {
        assertThatThrownBy(() -> LongStream.range(0, 20).forEach(seed -> new PowerCutRun(seed, true).run()))
                .hasMessageContaining("fails at cut")
                .cause()
                .isInstanceOf(AssertionError.class);
    }
}
