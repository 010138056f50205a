package dev.dreamdisk.model.bch;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashSet;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RootFinderTest {
    private final RootFinder finder = new RootFinder(100);
    private final Random random = new Random(1);

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 7, 40, 100})
    void itFindsTheRootsThatWereMultipliedOut(int degree) {
        for (int round = 0; round < 200 / degree; round++) {
            int[] roots = random.ints(0, 1 << 14).distinct().limit(degree).toArray();
            int[] found = new int[degree];
            assertThat(finder.find(product(roots), degree, found)).isTrue();
            assertThat(found).containsExactlyInAnyOrder(roots);
        }
    }

    @Test
    void aRepeatedRootIsRefused() {
        assertThat(finder.find(product(5, 9, 5), 3, new int[3])).isFalse();
    }

    @Test
    void itAgreesWithTryingEveryElement() {
        Set<Boolean> outcomes = new HashSet<>();
        for (int round = 0; round < 40; round++) {
            int[] cubic = {random.nextInt(1 << 14), random.nextInt(1 << 14), random.nextInt(1 << 14), 1};
            long roots = IntStream.range(0, 1 << 14)
                    .filter(x -> GaloisField.multiply(GaloisField.multiply(x ^ cubic[2], x) ^ cubic[1], x) == cubic[0])
                    .count();
            assertThat(finder.find(cubic, 3, new int[3])).isEqualTo(roots == 3);
            outcomes.add(roots == 3);
        }
        assertThat(outcomes).hasSize(2);
    }

    private static int[] product(int... roots) {
        int[] product = new int[roots.length + 1];
        product[0] = 1;
        for (int root : roots) {
            for (int i = roots.length; i >= 0; i--) {
                product[i] = GaloisField.multiply(product[i], root) ^ (i == 0 ? 0 : product[i - 1]);
            }
        }
        return product;
    }
}
