package dev.dreamdisk.tools.report;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.dreamdisk.tools.harness.Cli;
import dev.dreamdisk.tools.harness.Require;
import dev.dreamdisk.tools.harness.Shell;
import dev.dreamdisk.tools.harness.SmallTrace;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The report in headless Chromium. A page of the test's own frames it, since the report allows no script. */
@Tag("long")
class BrowserIT {
    private static final String PROBE = """
            <!doctype html><iframe src="report.html" style="width:360px;height:700px;border:0"></iframe><pre></pre><script>
            onload = () => {
              const page = frames[0].document, style = getComputedStyle(page.body);
              document.querySelector('pre').textContent = JSON.stringify({
                overflow: page.documentElement.scrollWidth > page.documentElement.clientWidth, background: style.backgroundColor,
                first: page.querySelector('h1').textContent, name: page.querySelector('header p').textContent,
                cells: page.querySelectorAll('td').length,
                clipped: [...page.querySelectorAll('.scroll,td')].filter(e => e.scrollWidth > e.clientWidth).length,
                shades: [...new Set([...page.querySelectorAll('.heat i')].map(e => e.className))],
                foreign: page.querySelectorAll('script,img,link,[src],[href]').length,
                headings: [...page.querySelectorAll('h2')].map(h => h.textContent),
                drawn: [...page.querySelectorAll('polyline,.heat i')].filter(e => e.getBoundingClientRect().width > 0).length});
            };</script>
            """;

    @TempDir
    Path directory;

    @Test
    void itFitsAPhoneInLightAndDarkAndNamesStayText() throws Exception {
        Require.tools("chromium");
        Path image = Cli.usedImage(directory.resolve("<img src=x onerror=alert(1)>&amp;.img"));
        Cli.run("report", image, "-o", directory.resolve("report.html")).ok();
        Files.writeString(directory.resolve("probe.html"), PROBE);
        JsonNode light = probe("--blink-settings=preferredColorScheme=1");
        assertThat(light.get("overflow").asBoolean()).isFalse();
        assertThat(light.get("first").asText()).startsWith("Health good");
        assertThat(light.get("name").asText()).startsWith(image.toString());
        assertThat(light.get("shades"))
                .as("a young drive")
                .map(JsonNode::asText)
                .containsExactly("h0");
        assertThat(light.get("foreign").asInt()).isZero();
        assertThat(light.get("drawn").asInt()).isGreaterThan(300);
        assertThat(light.get("headings"))
                .map(JsonNode::asText)
                .containsExactly(
                        "Blocks",
                        "Where the programmed bytes went",
                        "Wear over time",
                        "Voltage levels",
                        "Recovery gaps",
                        "Raw bit errors",
                        "Forecast",
                        "Settings");

        // A browser is slow to start, so the dark page is also the one with the plots of a sweep.
        Path trace = Files.writeString(directory.resolve("trace"), SmallTrace.random(40));
        Cli.run(
                        "replay",
                        trace,
                        "--profile=conventional",
                        "--set=spare=0.1,0.2,0.3",
                        "--report",
                        directory.resolve("report.html"))
                .ok();
        JsonNode page = probe("--force-dark-mode");
        assertThat(page.get("background")).isNotEqualTo(light.get("background"));
        assertThat(page.get("overflow").asBoolean()).isFalse();
        assertThat(page.get("cells").asInt()).isGreaterThan(20);
        assertThat(page.get("clipped").asInt()).isZero();
        assertThat(page.get("headings"))
                .map(JsonNode::asText)
                .contains(
                        "Write amplification",
                        "Free blocks",
                        "Wear spread",
                        "Write latency",
                        "Read latency",
                        "Write latency CDF",
                        "Read latency CDF");
        assertThat(page.get("drawn").asInt())
                .as("three runs in each plot but those of reads that take no time")
                .isGreaterThanOrEqualTo(3 * 8);
    }

    private JsonNode probe(String scheme) throws Exception {
        String dom = Shell.run(
                        directory,
                        "chromium",
                        "--headless",
                        "--no-sandbox",
                        "--disable-gpu",
                        "--disable-background-networking",
                        "--allow-file-access-from-files",
                        "--user-data-dir=" + directory.resolve("profile"),
                        scheme,
                        "--dump-dom",
                        directory.resolve("probe.html").toUri().toString())
                .ok()
                .out();
        String json = dom.substring(dom.indexOf("<pre>") + 5, dom.indexOf("</pre>"));
        return new ObjectMapper()
                .readTree(json.replace("&lt;", "<").replace("&gt;", ">").replace("&amp;", "&"));
    }
}
