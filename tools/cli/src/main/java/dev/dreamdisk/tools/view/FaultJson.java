package dev.dreamdisk.tools.view;

import dev.dreamdisk.hfsl.api.ActiveFault;
import dev.dreamdisk.hfsl.api.Fault;
import dev.dreamdisk.hfsl.api.PowerLoss;
import dev.dreamdisk.hfsl.stats.FaultStatus;
import dev.dreamdisk.tools.text.Json;

/** The JSON of injected faults, for {@code fault} and {@code wear}. */
public final class FaultJson {
    private FaultJson() {}

    /** Adds the faults and the last power cut to {@code into}, and returns it. */
    public static Json put(Json into, FaultStatus status) {
        return into.put("faults", status.active().stream().map(FaultJson::of).toList())
                .put("last_power_cut", status.lastLoss() == null ? null : of(status.lastLoss()));
    }

    private static Json of(ActiveFault active) {
        Fault fault = active.fault();
        return new Json()
                .put("id", active.id())
                .put("kind", fault.kind().label())
                .put("offset", fault.start())
                .put("length", fault.end() - fault.start())
                .put("bytes_left", active.bytes())
                .put("writes_to_go", active.writesToGo())
                .put("count", fault.count() == Fault.NO_LIMIT ? null : fault.count())
                .put("chance", fault.chance())
                .put("delay_seconds", (double) fault.delayNanos() / 1e9)
                .put("tear_bytes", fault.kind() == Fault.Kind.POWER_CUT ? fault.tearBytes() : null)
                .put("seed", fault.seed())
                .put("hits", active.hits());
    }

    private static Json of(PowerLoss loss) {
        return new Json()
                .put("number", loss.number())
                .put("seed", loss.seed())
                .put("bytes_at_risk", loss.bytesAtRisk())
                .put("lost_bytes", loss.lostBytes())
                .put(
                        "lost_is_complete",
                        loss.lost().stream()
                                        .mapToLong(range -> range.end() - range.start())
                                        .sum()
                                == loss.lostBytes())
                .put(
                        "lost",
                        loss.lost().stream()
                                .map(range -> new Json()
                                        .put("offset", range.start())
                                        .put("length", range.end() - range.start()))
                                .toList());
    }
}
