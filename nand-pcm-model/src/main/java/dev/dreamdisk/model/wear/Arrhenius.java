package dev.dreamdisk.model.wear;

/** How heat hastens the loss of charge. */
public final class Arrhenius {
    private static final double BOLTZMANN_EV_PER_KELVIN = 8.617333e-5;
    private static final double ZERO_CELSIUS_KELVIN = 273.15;

    private Arrhenius() {}

    /** How many times as fast data ages at {@code celsius} as at {@code referenceCelsius}. */
    public static double speed(double activationElectronVolts, double referenceCelsius, double celsius) {
        double coldness = 1 / (referenceCelsius + ZERO_CELSIUS_KELVIN) - 1 / (celsius + ZERO_CELSIUS_KELVIN);
        return Math.exp(activationElectronVolts / BOLTZMANN_EV_PER_KELVIN * coldness);
    }
}
