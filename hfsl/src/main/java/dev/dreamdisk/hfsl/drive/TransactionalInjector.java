package dev.dreamdisk.hfsl.drive;

import dev.dreamdisk.hfsl.api.ActiveFault;
import dev.dreamdisk.hfsl.api.DriveException;
import dev.dreamdisk.hfsl.api.Fault;
import dev.dreamdisk.hfsl.api.PowerLoss;
import dev.dreamdisk.hfsl.fault.Injector;
import java.io.IOException;
import java.util.List;
import java.util.function.Predicate;

/** Makes each change of the faults one whole, synced call of the drive. */
record TransactionalInjector(Transactions transactions) implements Injector {
    @Override
    public List<ActiveFault> list() {
        return transactions.components().faults().list();
    }

    @Override
    public ActiveFault inject(Fault fault) throws DriveException {
        if (fault.kind() == Fault.Kind.POWER_CUT) {
            Injector.checkCuttable(transactions.spec().settings());
        }
        Fault checked = transactions.components().faults().check(fault);
        return change(components -> components.faults().add(checked));
    }

    @Override
    public List<ActiveFault> clear(Predicate<ActiveFault> which) throws DriveException {
        return change(components -> components.faults().clear(which));
    }

    @Override
    public PowerLoss cutPower(Fault cut) throws DriveException {
        Injector.checkCuttable(transactions.spec().settings());
        return cut(cut);
    }

    @Override
    public boolean isCutDue() {
        return transactions.components().requests().isCutDue();
    }

    @Override
    public PowerLoss cutDuePower() throws DriveException {
        return cut(transactions.components().requests().takeDueCut().orElseThrow());
    }

    @Override
    public long delayNanos() {
        return transactions.components().requests().delayNanos();
    }

    private PowerLoss cut(Fault cut) throws DriveException {
        return change(components -> components
                .cuts()
                .cut(cut.seed() == Fault.OWN_SEED ? components.faults().nextId() : cut.seed(), (int) cut.tearBytes()));
    }

    private interface Change<T> {
        T run(Assembly.Components components) throws IOException;
    }

    private <T> T change(Change<T> change) throws DriveException {
        try {
            Assembly.Components components = transactions.beginChange();
            T result = change.run(components);
            transactions.saveAll();
            components.committer().syncAside();
            transactions.end();
            return result;
        } catch (IOException failure) {
            throw transactions.fail(failure);
        }
    }
}
