package dev.dreamdisk.tools.control;

import com.fasterxml.jackson.core.JsonProcessingException;
import dev.dreamdisk.hfsl.api.Fault;
import dev.dreamdisk.tools.control.ControlProtocol.ControlReply;
import dev.dreamdisk.tools.control.ControlProtocol.ControlRequest;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Answers one client of the control socket. */
public final class ControlSession {
    private final Control control;
    private final String identity;
    private final OutputStream out;
    private @Nullable ChangeWatch watch;

    public ControlSession(Control control, String identity, OutputStream out) {
        this.control = control;
        this.identity = identity;
        this.out = out;
    }

    public void answerAll(InputStream in) throws IOException {
        try {
            for (byte[] line = ControlProtocol.readLine(in, ControlProtocol.MAX_REQUEST_BYTES);
                    line != null;
                    line = ControlProtocol.readLine(in, ControlProtocol.MAX_REQUEST_BYTES)) {
                ControlProtocol.send(answer(line), out);
            }
        } finally {
            if (watch != null) {
                watch.end();
            }
        }
    }

    private ControlReply answer(byte[] line) {
        try {
            ControlRequest request = ControlProtocol.MAPPER.readValue(line, ControlRequest.class);
            return new ControlReply(
                    ControlProtocol.MAPPER.valueToTree(run(request == null ? ControlRequest.of(null, 0) : request)),
                    null,
                    null,
                    null);
        } catch (IllegalArgumentException | JsonProcessingException refused) {
            return new ControlReply(null, null, String.valueOf(refused.getMessage()), null);
        } catch (IOException | UncheckedIOException failed) {
            return new ControlReply(null, null, null, String.valueOf(failed.getMessage()));
        }
    }

    private Object run(ControlRequest request) throws IOException {
        switch (String.valueOf(request.action())) {
            case "age" -> control.age(request.number(), request.seconds());
            case "mark" -> control.mark();
            default -> {
                return ask(request);
            }
        }
        return true;
    }

    private Object ask(ControlRequest request) throws IOException {
        return switch (String.valueOf(request.action())) {
            case "identity" -> identity;
            case "status" -> ControlProtocol.Status.of(control.status());
            case "locate" -> control.locate(request.number());
            case "wordline" -> control.wordline(request.number());
            case "check" -> control.check(this::sendProgress);
            case "settings" -> control.faults().settings().asMap();
            case "faults" -> control.faults().status();
            case "inject" -> control.faults().inject(faultOf(request));
            case "cut" -> control.faults().cutPower(faultOf(request));
            case "clear" ->
                control.faults()
                        .clear(request.fault() == null ? null : request.fault().kind());
            case "changes" -> watch().changes(false).toByteArray();
            case "hold" -> watch().changes(true).toByteArray();
            case "release" -> watch().release();
            case "set" -> {
                Map<String, String> changes = new LinkedHashMap<>();
                if (request.changes() != null) {
                    request.changes().forEach((key, value) -> changes.put(key, String.valueOf(value)));
                }
                yield control.set(changes);
            }
            default ->
                throw new IllegalArgumentException("the server does not know '" + request.action()
                        + "'; restart it, so that it has this command's version");
        };
    }

    private ChangeWatch watch() {
        if (watch == null) {
            watch = control.watch();
        }
        return watch;
    }

    private void sendProgress(double share) {
        try {
            ControlProtocol.send(new ControlReply(null, share, null, null), out);
        } catch (IOException gone) {
            throw new UncheckedIOException(gone);
        }
    }

    private static Fault faultOf(ControlProtocol.ControlRequest request) {
        if (request.fault() == null) {
            throw new IllegalArgumentException("there is no fault to inject");
        }
        return request.fault();
    }
}
