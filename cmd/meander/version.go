package main

import "runtime/debug"

// version is set by the linker in a release: -ldflags "-X main.version=v1.2.3".
var version string

// versionLine names the release, or else the commit that Go recorded.
func versionLine() string {
	if version != "" {
		return version
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}
