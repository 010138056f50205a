package dev.dreamdisk.tools.control;

import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.JsonNode;
import dev.dreamdisk.hfsl.api.ActiveFault;
import dev.dreamdisk.hfsl.api.Fault;
import dev.dreamdisk.hfsl.api.Location;
import dev.dreamdisk.hfsl.api.PowerLoss;
import dev.dreamdisk.hfsl.settings.Settings;
import dev.dreamdisk.hfsl.stats.CheckReport;
import dev.dreamdisk.hfsl.stats.DriveStatus;
import dev.dreamdisk.hfsl.stats.FaultStatus;
import dev.dreamdisk.hfsl.stats.WordlineInfo;
import dev.dreamdisk.nbd.socket.UnixListener;
import dev.dreamdisk.tools.control.ControlProtocol.ControlReply;
import dev.dreamdisk.tools.control.ControlProtocol.ControlRequest;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.ConnectException;
import java.net.SocketException;
import java.nio.channels.Channels;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/** Controls a drive through its server's control socket. */
final class RemoteControl implements Control {
    private final Path image;
    private final SocketChannel channel;
    private final InputStream in;

    private RemoteControl(Path image, SocketChannel channel) {
        this.image = image;
        this.channel = channel;
        in = new BufferedInputStream(Channels.newInputStream(channel));
    }

    /** Null if nobody serves this image. */
    static @Nullable RemoteControl connect(Path image) throws IOException {
        Path socket = Path.of(image.toRealPath() + ControlServer.SUFFIX);
        if (!Files.exists(socket)) {
            return null;
        }
        RemoteControl remote;
        try {
            remote = new RemoteControl(image, UnixListener.connect(socket));
        } catch (ConnectException stale) {
            return null;
        } catch (SocketException denied) {
            throw new IOException(
                    "cannot ask the server of " + image + " at " + socket + " (" + denied.getMessage()
                            + "); run this as the user who serves it, with sudo if that is root",
                    denied);
        }
        if (remote.call("identity", 0).asText().equals(ControlProtocol.identityOf(image))) {
            return remote;
        }
        remote.close();
        return null;
    }

    @Override
    public DriveStatus status() throws IOException {
        return ControlProtocol.MAPPER
                .treeToValue(call("status", 0), ControlProtocol.Status.class)
                .unpack();
    }

    @Override
    public Location locate(long offset) throws IOException {
        return ControlProtocol.MAPPER.treeToValue(call("locate", offset), Location.class);
    }

    @Override
    public WordlineInfo wordline(long index) throws IOException {
        return ControlProtocol.MAPPER.treeToValue(call("wordline", index), WordlineInfo.class);
    }

    @Override
    public Map<String, String> set(Map<String, String> changes) throws IOException {
        return ControlProtocol.MAPPER.convertValue(
                call(new ControlRequest("set", 0, 0, new LinkedHashMap<>(changes), null), share -> {}),
                new TypeReference<>() {});
    }

    @Override
    public void age(long cycles, double idleSeconds) throws IOException {
        call(new ControlRequest("age", cycles, idleSeconds, null, null), share -> {});
    }

    @Override
    public void mark() throws IOException {
        call("mark", 0);
    }

    @Override
    public FaultControl faults() {
        return new FaultControl() {
            @Override
            public Settings settings() throws IOException {
                return Settings.stored(ControlProtocol.MAPPER.convertValue(
                        call("settings", 0), new TypeReference<Map<String, String>>() {}));
            }

            @Override
            public FaultStatus status() throws IOException {
                return ControlProtocol.MAPPER.treeToValue(call("faults", 0), FaultStatus.class);
            }

            @Override
            public ActiveFault inject(Fault fault) throws IOException {
                return ControlProtocol.MAPPER.treeToValue(callWith("inject", fault), ActiveFault.class);
            }

            @Override
            public PowerLoss cutPower(Fault cut) throws IOException {
                return ControlProtocol.MAPPER.treeToValue(callWith("cut", cut), PowerLoss.class);
            }

            @Override
            public List<ActiveFault> clear(Fault.@Nullable Kind kind) throws IOException {
                return List.of(ControlProtocol.MAPPER.treeToValue(
                        callWith("clear", kind == null ? null : Fault.of(kind)), ActiveFault[].class));
            }

            private JsonNode callWith(String action, @Nullable Fault fault) throws IOException {
                return call(new ControlRequest(action, 0, 0, null, fault), share -> {});
            }
        };
    }

    @Override
    public ChangeWatch watch() {
        return new ChangeWatch() {
            @Override
            public BitSet changes(boolean hold) throws IOException {
                return BitSet.valueOf(call(hold ? "hold" : "changes", 0).binaryValue());
            }

            @Override
            public boolean release() throws IOException {
                return call("release", 0).asBoolean();
            }
        };
    }

    @Override
    public CheckReport check(DoubleConsumer progress) throws IOException {
        return ControlProtocol.MAPPER.treeToValue(call(ControlRequest.of("check", 0), progress), CheckReport.class);
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }

    private JsonNode call(String action, long number) throws IOException {
        return call(ControlRequest.of(action, number), share -> {});
    }

    private JsonNode call(ControlRequest request, DoubleConsumer progress) throws IOException {
        for (ControlReply reply = exchange(request); ; reply = exchange(null)) {
            if (reply.refused() != null) {
                throw new IllegalArgumentException(reply.refused());
            }
            if (reply.failed() != null) {
                throw new IOException(reply.failed());
            }
            if (reply.progress() == null) {
                return Objects.requireNonNull(reply.result());
            }
            progress.accept(reply.progress());
        }
    }

    private ControlReply exchange(@Nullable ControlRequest request) throws IOException {
        try {
            if (request != null) {
                ControlProtocol.send(request, Channels.newOutputStream(channel));
            }
            byte[] line = ControlProtocol.readLine(in, Integer.MAX_VALUE);
            if (line == null) {
                throw new EOFException();
            }
            return ControlProtocol.MAPPER.readValue(line, ControlReply.class);
        } catch (IOException lost) {
            throw new IOException(
                    "the server of " + image
                            + " did not answer, as it has ended, is stopping or has too many control clients; try again",
                    lost);
        }
    }
}
