package dev.dreamdisk.hfsl.drive;

import dev.dreamdisk.hfsl.api.ActiveFault;
import dev.dreamdisk.hfsl.api.DriveException;
import dev.dreamdisk.hfsl.api.Fault;
import dev.dreamdisk.hfsl.api.PowerLoss;
import dev.dreamdisk.hfsl.fault.Injector;
import java.io.IOException;
import java.util.List;
import java.util.function.Predicate;

/** Makes each change of the faults one whole, synced call of the drive. Owned by the HFSL thread. */
record KeptInjector(Keeper keeper) implements Injector {
    @Override
    public List<ActiveFault> list() {
        return keeper.faces().faults().list();
    }

    @Override
    public ActiveFault inject(Fault fault) throws DriveException {
        if (fault.kind() == Fault.Kind.POWER_CUT) {
            Injector.checkCuttable(keeper.spec().settings());
        }
        Fault checked = keeper.faces().faults().check(fault);
        return change(faces -> faces.faults().add(checked));
    }

    @Override
    public List<ActiveFault> clear(Predicate<ActiveFault> which) throws DriveException {
        return change(faces -> faces.faults().clear(which));
    }

    @Override
    public PowerLoss cutPower(Fault cut) throws DriveException {
        Injector.checkCuttable(keeper.spec().settings());
        return cut(cut);
    }

    @Override
    public boolean isCutDue() {
        return keeper.faces().requests().isCutDue();
    }

    @Override
    public PowerLoss cutDuePower() throws DriveException {
        return cut(keeper.faces().requests().takeDueCut().orElseThrow());
    }

    @Override
    public long delayNanos() {
        return keeper.faces().requests().delayNanos();
    }

    private PowerLoss cut(Fault cut) throws DriveException {
        return change(faces -> faces.cuts()
                .cut(cut.seed() == Fault.OWN_SEED ? faces.faults().nextId() : cut.seed(), (int) cut.tearBytes()));
    }

    private interface Change<T> {
        T run(Assembly.Faces faces) throws IOException;
    }

    private <T> T change(Change<T> change) throws DriveException {
        try {
            Assembly.Faces faces = keeper.beginChange();
            T result = change.run(faces);
            keeper.saveAll();
            faces.committer().syncAside();
            keeper.end();
            return result;
        } catch (IOException failure) {
            throw keeper.fail(failure);
        }
    }
}
