package dev.dreamdisk.tools.results;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dreamdisk.hfsl.api.RequestKind;
import dev.dreamdisk.hfsl.stats.Counters;
import java.util.List;
import org.junit.jupiter.api.Test;

class LatencyCdfTest {
    /** Buckets hold latency + 1, and end at 104 and 864 here. The middle mode lies within one hundredth. */
    @Test
    void eachModeHasItsOwnShareAndTheLastIsTheLongest() {
        Counters counters = new Counters();
        for (int write = 1; write <= 1000; write++) {
            counters.addRequest(RequestKind.WRITE, write <= 612 ? 100e-6 : write <= 615 ? 850e-6 : 2300e-6);
        }
        LatencyCdf cdf = LatencyCdf.of(counters, true);
        assertThat(cdf).isEqualTo(new LatencyCdf(List.of(103.0, 863.0, 2300.0), List.of(0.612, 0.615, 1.0)));
        assertThat(cdf.quantileMicros(0.612)).isEqualTo(103);
        assertThat(cdf.quantileMicros(0.613)).isEqualTo(863);
        assertThat(LatencyCdf.of(counters, false).quantileMicros(0.5)).isNaN();
    }
}
