package dev.dreamdisk.tools.replay;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.DataInputStream;
import java.io.IOException;
import java.util.function.DoubleConsumer;
import org.junit.jupiter.api.Test;

class RequestLogTest {
    @Test
    void aRequestThatThousandsOvertakeKeepsItsPlace() throws IOException {
        try (RequestLog log = new RequestLog()) {
            for (int uncounted = 0; uncounted < 9000; uncounted++) {
                log.add(-1).accept(-1);
            }
            log.clear();
            DoubleConsumer first = log.add(0);
            for (int request = 1; request < 5000; request++) {
                log.add(request).accept(request + 0.5);
            }
            first.accept(0.5);
            log.finish();

            assertThat(log.count()).isEqualTo(5000);
            DataInputStream times = log.read();
            for (int request = 0; request < 5000; request++) {
                assertThat(times.readDouble()).isEqualTo(request);
                assertThat(times.readDouble()).isEqualTo(request + 0.5);
            }
        }
    }
}
