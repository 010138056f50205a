package dev.dreamdisk.tools.cli.serve;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.dreamdisk.tools.harness.Child;
import dev.dreamdisk.tools.harness.Dreamdisk;
import dev.dreamdisk.tools.harness.Require;
import dev.dreamdisk.tools.harness.Result;
import dev.dreamdisk.tools.harness.SampleData;
import dev.dreamdisk.tools.harness.Shell;
import dev.dreamdisk.tools.harness.StatusBuilder;
import dev.dreamdisk.tools.metrics.MetricsAddress;
import dev.dreamdisk.tools.view.Prometheus;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.InetAddress;
import java.net.Proxy;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
@Tag("long")
class MetricsIT {
    private static final Path MONITORING = Dreamdisk.ROOT.resolve("tools/examples/monitoring");

    /** promtool would have other units in these names, which were released. */
    private static final String OLD_UNITS =
            "dreamdisk_(errors_\\w*bits\\w*|timing_\\w+_us|wear_recovery_gap\\w*_s) .*unit.*";

    @TempDir
    Path directory;

    @Test
    void stuckScrapersHoldUpNeitherTheDriveNorAnotherScraperNorTheEnd() throws Exception {
        Require.tools("nbdcopy", "promtool");
        Files.writeString(directory.resolve("d.toml"), "size = \"16M\"\nmetrics = 0\n");
        Files.write(directory.resolve("data"), SampleData.text(1 << 20));
        List<String> command = Dreamdisk.command("serve", "d.img", "--config", "d.toml");
        // With no time limit, whatever waited for a stuck scraper would wait for good.
        command.addAll(0, List.of("env", "DREAMDISK_JAVA_OPTS=-Dsun.net.httpserver.maxReqTime=-1"));
        try (Child server = new Child(directory, command)) {
            String uri = server.firstLine();
            URI url = URI.create(server.err().strip().replace("Metrics at ", ""));
            assertThat(url).hasHost("127.0.0.1");
            try (Socket halfAsked = new Socket(url.getHost(), url.getPort());
                    Socket neverReads = new Socket(url.getHost(), url.getPort())) {
                halfAsked.getOutputStream().write("GET /met".getBytes(UTF_8));
                neverReads
                        .getOutputStream()
                        .write("GET /metrics HTTP/1.1\r\n\r\n".repeat(500).getBytes(UTF_8));
                Shell.run(directory, "nbdcopy", "data", uri).ok();
                try (InputStream page = ask(url, "GET").getInputStream()) {
                    Files.copy(page, directory.resolve("page"));
                }
                assertThat(ask(url.resolve("/"), "GET").getResponseCode()).isEqualTo(404);
                assertThat(ask(url, "POST").getResponseCode()).isEqualTo(405);
                server.process().destroy();
                assertThat(server.finish().ok().err()).hasLineCount(1);
            }
        }
        assertThat(Files.readAllLines(directory.resolve("page")))
                .contains(
                        "dreamdisk_host_bytes_written_total{image=\"d.img\"} 1048576",
                        "dreamdisk_smart_data_units_written_total{image=\"d.img\"} 3",
                        "dreamdisk_health{image=\"d.img\",state=\"good\"} 1");
        Result lint = Shell.run(directory, "sh", "-c", "promtool check metrics <page 2>&1");
        assertThat(lint.status()).as("0, or 3 for advice: %s", lint).isIn(0, 3);
        assertThat(lint.out().lines()).allMatch(line -> line.isBlank() || line.matches(OLD_UNITS));
    }

    @Test
    void aBusyPortIsRefusedBeforeAnythingIsMade() throws Exception {
        try (ServerSocket busy = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"))) {
            String port = Integer.toString(busy.getLocalPort());
            Dreamdisk.run(directory, "serve", "d.img", "--metrics", port).refused(1, "127.0.0.1:" + port, "in use");
        }
        assertThat(directory).isEmptyDirectory();
    }

    @Test
    void anAddressIsAPortWithOrWithoutAHost() {
        assertThat(MetricsAddress.parse("[::1]:80")).isEqualTo(new MetricsAddress("[::1]", 80));
        assertThat(MetricsAddress.parse("localhost:65535")).isEqualTo(new MetricsAddress("localhost", 65_535));
        for (String wrong : List.of("", "65536", ":80", "::1:80", "localhost", "http://localhost:80")) {
            assertThatThrownBy(() -> MetricsAddress.parse(wrong)).hasMessageContaining("[HOST:]PORT");
        }
    }

    @Test
    void theExampleRulesPassTheirTestsAndNameOnlyMetricsThatExist() throws Exception {
        Require.tools("promtool");
        Shell.run(MONITORING, "promtool", "check", "config", "prometheus.yml").ok();
        Shell.run(MONITORING, "promtool", "check", "rules", "alerts.yml").ok();
        Shell.run(MONITORING, "promtool", "test", "rules", "alerts-test.yml").ok();
        String page = Prometheus.of("d.img", new StatusBuilder("none").build(), false);
        assertThat(Pattern.compile("(dreamdisk_\\w+)(?:\\{(.*?)})?")
                        .matcher(Files.readString(MONITORING.resolve("alerts.yml")))
                        .results())
                .isNotEmpty()
                .allSatisfy(use -> assertThat(page)
                        .contains("\n" + use.group(1) + "{image=\"d.img\""
                                + (use.group(2) == null ? "" : "," + use.group(2)) + "} "));
    }

    private static HttpURLConnection ask(URI url, String method) throws IOException {
        HttpURLConnection connection = (HttpURLConnection) url.toURL().openConnection(Proxy.NO_PROXY);
        connection.setReadTimeout(60_000);
        connection.setRequestMethod(method);
        return connection;
    }
}
