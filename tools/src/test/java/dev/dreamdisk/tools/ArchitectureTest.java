package dev.dreamdisk.tools;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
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
}
