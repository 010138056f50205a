package dev.dreamdisk.model.bch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.HexFormat;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BchCodeTest {
    private static final int WORDS = 128;
    private static final int DATA_BITS = WORDS * Long.SIZE;
    private static final int OFFSET = 3;

    private final Random random = new Random(1);
    private final long[] data = random.longs(WORDS).toArray();

    @Test
    void everyStrengthCorrectsItsFullCountAnywhere() {
        for (int strength = 1; strength <= 100; strength++) {
            BchCode code = new BchCode(WORDS, strength);
            assertCorrects(code, strength, randomBits(strength, DATA_BITS + Divider.of(strength).degree));
        }
    }

    @Test
    void correctsEveryCountUpToItsStrength() {
        BchCode code = new BchCode(WORDS, 40);
        for (int trial = 0; trial < 410; trial++) {
            assertCorrects(code, 40, randomBits(trial % 41, DATA_BITS + 14 * 40));
        }
    }

    @Test
    void correctsEverySingleBit() {
        BchCode code = new BchCode(WORDS, 2);
        for (int bit = 0; bit < DATA_BITS + 28; bit++) {
            assertCorrects(code, 2, new int[] {bit});
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 50, DATA_BITS - 20, DATA_BITS + 14 * 40 - 40})
    void correctsBursts(int first) {
        assertCorrects(
                new BchCode(WORDS, 40), 40, IntStream.range(first, first + 40).toArray());
    }

    @ParameterizedTest
    @ValueSource(ints = {41, 42, 60, 81, 1000})
    void refusesTooManyErrorsAndChangesNothing(int errors) {
        BchCode code = new BchCode(WORDS, 40);
        byte[] parity = parityOf(code, 40);
        for (int trial = 0; trial < 20; trial++) {
            long[] received = damage(randomBits(errors, DATA_BITS), parity);
            long[] before = received.clone();
            assertThat(code.correct(received, parity, OFFSET)).isEqualTo(-1);
            assertThat(received).isEqualTo(before);
        }
    }

    /** The definition of the code, checked by Horner's rule and so without the encoder's tables. */
    @ParameterizedTest
    @ValueSource(ints = {1, 5, 40, 100})
    void codewordsHaveTheDesignedRoots(int strength) {
        byte[] parity = parityOf(new BchCode(WORDS, strength), strength);
        int parityBits = Divider.of(strength).degree;
        for (int root = 1; root <= 2 * strength; root++) {
            int value = 0;
            for (int bit = 0; bit < DATA_BITS + parityBits; bit++) {
                long word =
                        bit < DATA_BITS ? data[bit / 64] >>> bit : parity[OFFSET + (bit - DATA_BITS) / 8] >>> (bit % 8);
                value = GaloisField.multiply(value, GaloisField.power(root)) ^ (int) (word & 1);
            }
            assertThat(value).as("codeword at alpha^%d", root).isZero();
        }
    }

    @Test
    void alphaGeneratesTheWholeField() {
        assertThat(IntStream.range(0, GaloisField.ORDER)
                        .map(GaloisField::power)
                        .distinct()
                        .count())
                .isEqualTo(16_383);
    }

    @Test
    void parityNeverChangesBecauseImagesHoldIt() {
        byte[] parity = parityOf(new BchCode(WORDS, 8), 8);
        assertThat(HexFormat.of().formatHex(parity, OFFSET, parity.length)).isEqualTo("8527cf4c581e80ab57f01636b175");
    }

    @Test
    void refusesWhatTheFieldCannotHold() {
        assertThatIllegalArgumentException().isThrownBy(() -> new BchCode(WORDS, 0));
        assertThatIllegalArgumentException().isThrownBy(() -> new BchCode(WORDS, 101));
        assertThatIllegalArgumentException().isThrownBy(() -> new BchCode(256, 1));
        assertThatIllegalArgumentException().isThrownBy(() -> new BchCode(235, 100));
    }

    /** Of a codeword's 16,383 bits, 100 errors take 1,400 for parity, which leaves 234 whole longs. */
    @ParameterizedTest
    @ValueSource(ints = {1, 234})
    void theShortestAndTheLongestCodewordAreMendedAtBothEnds(int words) {
        BchCode code = new BchCode(words, 100);
        long[] sent = random.longs(words).toArray();
        byte[] parity = new byte[175];
        code.encode(sent, parity, 0);
        long[] received = sent.clone();
        received[0] ^= 1;
        received[words - 1] ^= Long.MIN_VALUE;
        assertThat(code.correct(received, parity, 0)).isEqualTo(2);
        assertThat(received).isEqualTo(sent);
    }

    private void assertCorrects(BchCode code, int strength, int[] wrongBits) {
        byte[] parity = parityOf(code, strength);
        long[] received = damage(wrongBits, parity);
        assertThat(code.correct(received, parity, OFFSET)).isEqualTo(wrongBits.length);
        assertThat(received).isEqualTo(data);
    }

    private byte[] parityOf(BchCode code, int strength) {
        byte[] parity = new byte[OFFSET + BchCode.parityBytes(strength)];
        code.encode(data, parity, OFFSET);
        return parity;
    }

    private long[] damage(int[] bits, byte[] parity) {
        long[] received = data.clone();
        for (int bit : bits) {
            if (bit < DATA_BITS) {
                received[bit / 64] ^= 1L << bit;
            } else {
                parity[OFFSET + (bit - DATA_BITS) / 8] ^= (byte) (1 << bit % 8);
            }
        }
        return received;
    }

    private int[] randomBits(int count, int bound) {
        return random.ints(0, bound).distinct().limit(count).toArray();
    }
}
