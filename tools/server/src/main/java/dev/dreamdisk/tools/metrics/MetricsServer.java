package dev.dreamdisk.tools.metrics;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.Closeable;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Answers {@code GET /metrics}. Each scraper has a thread, and the page is whole before a byte of it is sent, so one that
 * is stuck holds up nothing else. Thread-safe.
 */
public final class MetricsServer implements Closeable {
    private static final String PATH = "/metrics";
    private static final int MAX_SCRAPERS = 32;
    private static final int REQUEST_SECONDS = 5;
    private static final int REPLY_SECONDS = 60;

    private final MetricsAddress address;
    private final HttpServer http;
    private final ThreadPoolExecutor threads = new ThreadPoolExecutor(
            MAX_SCRAPERS, MAX_SCRAPERS, 1, TimeUnit.MINUTES, new LinkedBlockingQueue<>(), MetricsServer::daemon);
    private volatile @Nullable Callable<String> page;

    /** Takes the port, and answers 503 until {@link #publish}. */
    public MetricsServer(MetricsAddress address) throws IOException {
        this.address = address;
        // The JDK's server has no limits but these, which it reads once. The user's own values win.
        Map.of(
                        "jdk.httpserver.maxConnections", MAX_SCRAPERS,
                        "sun.net.httpserver.maxReqTime", REQUEST_SECONDS,
                        "sun.net.httpserver.maxRspTime", REPLY_SECONDS)
                .forEach((key, limit) -> System.getProperties().putIfAbsent(key, limit.toString()));
        try {
            http = HttpServer.create(new InetSocketAddress(InetAddress.getByName(address.host()), address.port()), 0);
        } catch (IOException failure) {
            throw new IOException(
                    "cannot serve metrics on " + address + " (" + failure.getMessage()
                            + "); give --metrics a free port, on an address of this machine",
                    failure);
        }
        threads.allowCoreThreadTimeOut(true);
        http.setExecutor(threads);
        http.createContext("/", this::answer);
        http.start();
    }

    public String url() {
        return "http://" + new MetricsAddress(address.host(), http.getAddress().getPort()) + PATH;
    }

    /** From now on each scrape calls {@code metrics}, one at a time. */
    public void publish(Callable<String> metrics) {
        page = metrics;
    }

    @Override
    public void close() {
        http.stop(0);
        threads.shutdown();
    }

    private record Response(int status, String text) {}

    private void answer(HttpExchange exchange) throws IOException {
        try (exchange) {
            boolean head = exchange.getRequestMethod().equals("HEAD");
            Response answer;
            if (!PATH.equals(exchange.getRequestURI().getPath())) {
                answer = new Response(404, "The metrics are at " + PATH + "\n");
            } else if (head || exchange.getRequestMethod().equals("GET")) {
                answer = scrape();
            } else {
                exchange.getResponseHeaders().set("Allow", "GET, HEAD");
                answer = new Response(405, "Use GET\n");
            }
            byte[] body = answer.text().getBytes(UTF_8);
            exchange.getResponseHeaders().set("Content-Type", "text/plain; version=0.0.4; charset=utf-8");
            exchange.sendResponseHeaders(answer.status(), head ? -1 : body.length);
            if (!head) {
                exchange.getResponseBody().write(body);
            }
        }
    }

    /** Scrapes run one at a time, so at most one is ever queued ahead of a request to the drive. */
    private synchronized Response scrape() {
        Callable<String> metrics = page;
        try {
            return metrics == null ? new Response(503, "The drive is starting\n") : new Response(200, metrics.call());
        } catch (Exception failure) {
            LoggerFactory.getLogger(MetricsServer.class).debug("A scrape failed", failure);
            return new Response(503, "The drive is stopping, or cannot read its image\n");
        }
    }

    private static Thread daemon(Runnable body) {
        Thread thread = new Thread(body, "metrics");
        thread.setDaemon(true);
        return thread;
    }
}
