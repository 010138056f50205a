package dev.dreamdisk.hfsl.schedule;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.dreamdisk.hfsl.stats.Tally;
import org.junit.jupiter.api.Test;

class TimelineTest {
    private final Tally tally = new Tally();
    private final Timeline timeline = new Timeline(3, tally);

    @Test
    void channelsWorkSideBySideAndEachDoesOneThingAtATime() {
        timeline.begin(1);
        timeline.write(0, 300);
        timeline.write(1, 200);
        assertEndsAt(1_000_300);
        timeline.write(1, 200);
        assertEndsAt(1_000_400);
    }

    @Test
    void aWriteWaitsForTheReadBeforeItButAReadWaitsForNoOther() {
        timeline.begin(0);
        timeline.read(0, 50);
        timeline.read(1, 70);
        assertEndsAt(70);
        timeline.write(2, 1000);
        assertEndsAt(1070);
    }

    @Test
    void backgroundWorkDelaysOnlyWhatNeedsItsChannel() {
        timeline.begin(0);
        timeline.background(true);
        timeline.read(0, 100);
        timeline.write(1, 3000);
        timeline.background(false);
        assertEndsAt(0);
        timeline.write(2, 10);
        assertEndsAt(10);
        timeline.read(1, 50);
        assertEndsAt(3150);
    }

    /** Requests from 1 to 3 s, 2 to 4 s and 10 to 11 s keep the drive in service for 4 s. */
    @Test
    void overlappingRequestsCountTheirTimeInServiceOnce() {
        request(1, 0, 2, true);
        request(2, 1, 2, true);
        request(10, 2, 1, false);
        assertThat(tally.channelUse(0)).isCloseTo(0.5, within(1e-6));
        assertThat(tally.channelUse(2)).isCloseTo(0.25, within(1e-6));
        assertThat(tally.latencyMicros(true, 1)).isCloseTo(2e6, withinPercentage(3.2));
        assertThat(tally.latencyMicros(false, 1)).isCloseTo(1e6, withinPercentage(3.2));
    }

    @Test
    void aResetForgetsWhatTheChannelsWereDoing() {
        request(5, 0, 2, true);
        timeline.reset();
        assertEndsAt(0);
        timeline.read(0, 50);
        assertEndsAt(50);
    }

    private void request(double arrival, int channel, double seconds, boolean write) {
        timeline.begin(arrival);
        timeline.write(channel, seconds * 1e6);
        timeline.end(write);
    }

    private void assertEndsAt(double micros) {
        assertThat(timeline.completion() * 1e6).isCloseTo(micros, within(1e-3));
    }
}
