package dev.dreamdisk.hfsl.tier;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.dreamdisk.hfsl.drive.Bench;
import dev.dreamdisk.hfsl.schedule.PcmChannels;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.model.device.Pcm;
import dev.dreamdisk.model.store.Region;
import dev.dreamdisk.model.store.Store;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A page has 4 sectors, and PCM 512. */
class PcmTierTest {
    private static final byte[] DATA = new byte[2048];

    private final Bench bench = new Bench("pin=20K-22K");
    private final Store regions = Bench.regions(512L, 512L, 1L);
    private final Region writes = regions.region(0);
    private final Region entries = regions.region(1);
    private final List<Integer> held = new ArrayList<>();

    @Test
    void pagesLeaveInTheOrderOfTheirLastWriteAndPinnedOnesNever() throws IOException {
        PcmTier tier = load();
        for (int page : new int[] {5, 10, 3, 8, 1, 3, 5}) {
            tier.write(page, 0b0010, DATA, Counter.PCM_SECTORS_WRITTEN);
        }
        tier.read(8, 0b0010, DATA);
        assertThat(drain(tier)).containsExactly(8, 1, 3, 5);
        assertThat(tier.usedSectors()).isEqualTo(5);
    }

    @Test
    void theOrderSurvivesAReopeningAfterTheAreaHasWrapped() throws IOException {
        PcmTier tier = load();
        for (int write = 0; write < 126; write++) {
            tier.write(0, 0b1111, DATA, Counter.PCM_SECTORS_WRITTEN);
        }
        for (int page : new int[] {9, 4, 7, 2}) {
            tier.write(page, 0b1111, DATA, Counter.PCM_SECTORS_WRITTEN);
        }
        tier.saveForLoad();
        assertThat(drain(load())).containsExactly(0, 9, 4, 7, 2);
        assertThat(held).hasSize(20).containsOnly(0, 9, 4, 7, 2);
    }

    @Test
    void aSectorIsNeverRewrittenInPlaceSoWearGoesRound() throws IOException {
        PcmTier tier = load();
        for (int write = 0; write < 511; write++) {
            tier.write(0, 0b0001, DATA, Counter.PCM_SECTORS_WRITTEN);
        }
        tier.write(1, 0b0001, DATA, Counter.PCM_SECTORS_WRITTEN);
        assertThat(LongStream.range(0, 512).map(writes::get)).containsOnly(1L);
        assertThat(bench.committer.modelledSaves()).isZero();
        tier.write(1, 0b0001, DATA, Counter.PCM_SECTORS_WRITTEN);
        assertThat(bench.committer.modelledSaves()).isEqualTo(2);
        assertThat(writes.get(0)).isEqualTo(2);
    }

    @Test
    void aSectorsWordNamesItUntilItIsReplacedOrReleased() throws IOException {
        PcmTier tier = load();
        tier.write(3, 0b0101, DATA, Counter.PCM_SECTORS_WRITTEN);
        tier.write(3, 0b1100, DATA, Counter.PCM_SECTORS_WRITTEN);
        assertThat(tier.mask(3)).isEqualTo(0b1101);
        tier.saveForLoad();
        assertThat(LongStream.range(0, 4).map(entries::get)).containsExactly(word(12), 0L, word(14), word(15));
        tier.release(3);
        assertThat(tier.mask(3)).isZero();
        assertThat(tier.usedSectors()).isZero();
        assertThat(tier.coldestPage()).isEqualTo(-1);
        tier.saveForLoad();
        assertThat(entries.nextNonZero(0, 512)).isEqualTo(512);
    }

    @ParameterizedTest
    @ValueSource(ints = {1023, 1024})
    void aSectorHeldTwiceOrPastTheEndIsDamage(int logical) {
        entries.set(0, word(1023));
        entries.set(511, word(logical));
        assertThatThrownBy(this::load).hasMessageContaining("holds sector " + logical + " twice, or past the end");
    }

    private static long word(long logicalSector) {
        return 1L << 63 | logicalSector << 32;
    }

    private static List<Integer> drain(PcmTier tier) {
        List<Integer> order = new ArrayList<>();
        while (tier.coldestPage() >= 0 && order.size() < 20) {
            order.add(tier.coldestPage());
            tier.leaving(tier.coldestPage());
        }
        return order;
    }

    private PcmTier load() throws IOException {
        PcmChannels pcm = new PcmChannels(
                bench.spec, new Pcm(bench.spec.geometry(), writes, null), bench.timeline, bench.counters);
        PcmTier tier = new PcmTier(bench.spec, pcm, entries, regions.region(2), bench.committer);
        tier.load(held::add, "bench.img");
        return tier;
    }
}
