// Package version names this release.
package version

// Number is the release's version. A test keeps FyneApp.toml in step with it.
const Number = "1.1.0"

// Software is how exports and --version name the program.
const Software = "Inklift " + Number
