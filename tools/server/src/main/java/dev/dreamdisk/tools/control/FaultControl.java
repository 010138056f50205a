package dev.dreamdisk.tools.control;

import dev.dreamdisk.hfsl.api.ActiveFault;
import dev.dreamdisk.hfsl.api.Fault;
import dev.dreamdisk.hfsl.api.PowerLoss;
import dev.dreamdisk.hfsl.settings.Settings;
import dev.dreamdisk.hfsl.stats.FaultStatus;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The part of a {@link Control} that injects faults. Unlike a status, none of it walks the blocks. */
public interface FaultControl {
    Settings settings() throws IOException;

    FaultStatus status() throws IOException;

    ActiveFault inject(Fault fault) throws IOException;

    /** Cuts the power now. A served drive drops its clients first. */
    PowerLoss cutPower(Fault cut) throws IOException;

    /** Removes the faults of one kind, or with null all, and returns them. */
    List<ActiveFault> clear(Fault.@Nullable Kind kind) throws IOException;
}
