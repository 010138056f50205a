package dev.dreamdisk.tools;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.fields;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.dependencies.SliceAssignment;
import com.tngtech.archunit.library.dependencies.SliceIdentifier;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ArchitectureTest {
    private static final String HFSL = "dev.dreamdisk.hfsl.";

    /** From the top down, as docs/development/architecture.md draws them. */
    private static final List<String> LAYERS = List.of(
            "api.Drive",
            "drive",
            "fault migrate",
            "write inspect",
            "gc",
            "read",
            "stage",
            "tier map",
            "space",
            "persist",
            "schedule",
            "policy stats",
            "compress",
            "settings",
            "api");

    /** What the tools may use of the HFSL, beside {@code api} and the status records in {@code stats}. */
    private static final List<String> FOR_TOOLS = Stream.concat(
                    inPackage(
                            "drive",
                            "Images RunOptions Hfsl Inspector Checker FaultInjector RequestsInFlight WritePreparer ReadFinisher "
                                    + "SettingWarnings UserPolicies PageSizer"),
                    inPackage(
                            "settings",
                            "Setting Settings Sizes Durations Toml DriveKind ChipBasis Profile Cell Compression PcmMode "
                                    + "PackingMode EccMode CodePages BuiltInGc BuiltInLeveling BuiltInSeparation"))
            .toList();

    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("dev.dreamdisk");

    @Test
    void importsPointOneWay() {
        layeredArchitecture()
                .consideringOnlyDependenciesInLayers()
                .layer("dream")
                .definedBy("dev.dreamdisk.dream..")
                .layer("model")
                .definedBy("dev.dreamdisk.model..")
                .layer("hfsl")
                .definedBy("dev.dreamdisk.hfsl..")
                .layer("nbd")
                .definedBy("dev.dreamdisk.nbd..")
                .layer("tools")
                .definedBy("dev.dreamdisk.tools..")
                .whereLayer("dream")
                .mayNotAccessAnyLayer()
                .whereLayer("nbd")
                .mayNotAccessAnyLayer()
                .whereLayer("model")
                .mayOnlyAccessLayers("dream")
                .whereLayer("hfsl")
                .mayOnlyAccessLayers("model", "dream")
                .check(CLASSES);
    }

    @Test
    void aClassNameMeansOneThing() {
        assertThat(CLASSES.stream().filter(JavaClass::isTopLevelClass).map(JavaClass::getSimpleName))
                .filteredOn(name -> !name.equals("package-info"))
                .isNotEmpty()
                .doesNotHaveDuplicates();
    }

    @Test
    void noPackageIsInACycle() {
        SliceAssignment packages = new SliceAssignment() {
            @Override
            public SliceIdentifier getIdentifierOf(JavaClass type) {
                return type.getPackageName().startsWith("dev.dreamdisk")
                        ? SliceIdentifier.of(packageOf(type))
                        : SliceIdentifier.ignore();
            }

            @Override
            public String getDescription() {
                return "packages, with api.Drive on its own";
            }
        };
        slices().assignedFrom(packages).should().beFreeOfCycles().check(CLASSES);
    }

    @Test
    void eachPackageOfTheHfslUsesOnlyThoseBelowIt() {
        List<JavaClass> types =
                CLASSES.stream().filter(ArchitectureTest::isInHfsl).toList();
        assertThat(types)
                .isNotEmpty()
                .allSatisfy(type -> assertThat(type.getDirectDependenciesFromSelf())
                        .map(dependency -> dependency.getTargetClass().getBaseComponentType())
                        .filteredOn(used -> isInHfsl(used) && !packageOf(used).equals(packageOf(type)))
                        .allMatch(used -> layerOf(used) > layerOf(type), "below " + type.getName()));
    }

    /** Other classes are public only so that {@code DriveBuilder} can build them. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "fault",
                "write",
                "inspect",
                "gc",
                "read",
                "stage",
                "tier",
                "map",
                "space",
                "persist",
                "schedule",
                "policy",
                "migrate"
            })
    void otherPackagesUseOnlyTheTypesThatThePackageInfoLists(String packageName) throws IOException {
        String info = Files.readString(
                Path.of("../../hfsl/src/main/java", (HFSL + packageName).replace('.', '/'), "package-info.java"));
        assertThat(CLASSES.stream()
                        .filter(user -> !packageOf(user).equals(HFSL + packageName)
                                && !user.getName().equals(HFSL + "drive.DriveBuilder"))
                        .flatMap(user -> user.getDirectDependenciesFromSelf().stream())
                        .map(dependency -> dependency.getTargetClass().getBaseComponentType())
                        .filter(used -> packageOf(used).equals(HFSL + packageName) && used.isTopLevelClass())
                        .map(JavaClass::getSimpleName)
                        .distinct())
                .isNotEmpty()
                .allSatisfy(name -> assertThat(info).contains("{@code " + name + "}"));
    }

    @Test
    void noPackageReachesAnotherThroughAField() {
        fields().that()
                .areDeclaredInClassesThat()
                .resideInAPackage(HFSL + ".")
                .and()
                .arePublic()
                .should()
                .beStatic()
                .andShould()
                .beFinal()
                .check(CLASSES);
    }

    @Test
    void toolsUseOnlyTheTypesOfTheHfslThatAreMeantForThem() {
        assertThat(CLASSES.stream()
                        .filter(user -> user.getPackageName().startsWith("dev.dreamdisk.tools"))
                        .flatMap(ArchitectureTest::typesUsedBy)
                        .filter(ArchitectureTest::isInHfsl)
                        .map(used -> used.getName().substring(HFSL.length()).replaceFirst("\\$.*", ""))
                        .distinct())
                .isNotEmpty()
                .filteredOn(name -> !name.startsWith("api.") && !name.startsWith("stats."))
                .isSubsetOf(FOR_TOOLS);
    }

    @Test
    void codingKnowsNothingOfFilesTimeOrThreads() {
        noClasses()
                .that()
                .resideInAPackage("dev.dreamdisk.dream..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("java.nio.file..", "java.time..", "java.util.concurrent..")
                .check(CLASSES);
    }

    @Test
    void toolsLeaveTheTableAlone() {
        noClasses()
                .that()
                .resideInAPackage("dev.dreamdisk.tools..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("dev.dreamdisk.model.store..")
                .check(CLASSES);
    }

    private static Stream<String> inPackage(String name, String types) {
        return Stream.of(types.split(" ")).map(type -> name + "." + type);
    }

    private static Stream<JavaClass> typesUsedBy(JavaClass user) {
        return user.getDirectDependenciesFromSelf().stream()
                .map(dependency -> dependency.getTargetClass().getBaseComponentType());
    }

    private static boolean isInHfsl(JavaClass type) {
        return type.getName().startsWith(HFSL);
    }

    private static String packageOf(JavaClass type) {
        return type.getName().matches(HFSL + "api.Drive(\\$.*)?") ? HFSL + "api.Drive" : type.getPackageName();
    }

    private static int layerOf(JavaClass type) {
        String packageName = packageOf(type).substring(HFSL.length());
        return IntStream.range(0, LAYERS.size())
                .filter(layer -> List.of(LAYERS.get(layer).split(" ")).contains(packageName))
                .findFirst()
                .orElseThrow(() -> new AssertionError("the package " + packageName + " has no layer"));
    }
}
