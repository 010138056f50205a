package dev.dreamdisk.hfsl.drive;

import dev.dreamdisk.hfsl.api.ActiveFault;
import dev.dreamdisk.hfsl.api.DriveException;
import dev.dreamdisk.hfsl.api.Fault;
import dev.dreamdisk.hfsl.api.PowerLoss;
import dev.dreamdisk.hfsl.fault.PowerCuts;
import java.util.List;
import java.util.function.Predicate;

/**
 * Sets and clears the faults of an open drive. Each change is one synced transaction, and none flushes the modelled
 * cache. A refusal is an {@link IllegalArgumentException}, and changes nothing.
 */
public final class FaultInjector {
    private final Transactions transactions;

    FaultInjector(Transactions transactions) {
        this.transactions = transactions;
    }

    /** Refuses a drive whose write cache is too large for a power cut to empty. Any thread may call it. */
    public void checkCuttable() {
        PowerCuts.checkCuttable(transactions.spec().settings());
    }

    /** The faults that are set, oldest first. */
    public List<ActiveFault> list() {
        return transactions.components().faults().list();
    }

    /** A fault that {@link Fault#cutsAtOnce} is for {@link #cutPower} instead. */
    public ActiveFault inject(Fault fault) throws DriveException {
        if (fault.kind() == Fault.Kind.POWER_CUT) {
            checkCuttable();
        }
        Fault checked = transactions.components().faults().check(fault);
        return changeAndSync(components -> components.faults().add(checked));
    }

    /** Removes the matching faults, and returns them. */
    public List<ActiveFault> clear(Predicate<ActiveFault> which) throws DriveException {
        return changeAndSync(components -> components.faults().clear(which));
    }

    /** Cuts the power now, with the seed and the tear of {@code cut}. Every change so far must be committed. */
    public PowerLoss cutPower(Fault cut) throws DriveException {
        checkCuttable();
        return cut(cut);
    }

    /** Whether the last write has triggered a power cut. That write is to be committed and answered first. */
    public boolean isCutDue() {
        return transactions.components().requests().isCutDue();
    }

    /** Carries out the power cut that {@link #isCutDue} has announced. */
    public PowerLoss cutDuePower() throws DriveException {
        return cut(transactions.components().requests().takeDueCut().orElseThrow());
    }

    /** By how much the answer to the last request is to be delayed. */
    public long delayNanos() {
        return transactions.components().requests().delayNanos();
    }

    private PowerLoss cut(Fault cut) throws DriveException {
        return changeAndSync(components -> components
                .cuts()
                .cut(cut.seed() == Fault.OWN_SEED ? components.faults().nextId() : cut.seed(), (int) cut.tearBytes()));
    }

    private <T> T changeAndSync(Transactions.StepWithResult<T> step) throws DriveException {
        return transactions.call(components -> {
            T result = step.run(components);
            transactions.saveAll();
            components.committer().startSyncAside().await();
            return result;
        });
    }
}
