// Package testenv finds what tests need from outside the module: programs,
// Python modules and the corpus of public meshes.
//
// A test that lacks a program or a module skips, saying which. When
// MEANDER_REQUIRE_TOOLS is 1 it fails instead, so that CI cannot pass by
// skipping. The corpus is not part of the project, and is always optional.
//
// Importing the package also fixes the seed of rapid's property tests, unless
// -rapid.seed or RAPID_SEED names another.
package testenv
