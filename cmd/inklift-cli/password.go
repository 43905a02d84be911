package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"inklift/processing/codec"
)

// No flag takes a password itself, since other users can see a command line.
const (
	passwordFlag     = "password-file"
	passwordVariable = "INKLIFT_PDF_PASSWORD"
)

// acceptPasswords lets every command open encrypted PDFs.
func acceptPasswords(root *cobra.Command) {
	path := root.PersistentFlags().String(passwordFlag, "", "a `FILE` with passwords for PDFs, one to a line; or set "+passwordVariable)
	root.PersistentPreRunE = func(cmd *cobra.Command, _ []string) error {
		codec.AddPassword(os.Getenv(passwordVariable))
		if !cmd.Flags().Changed(passwordFlag) {
			return nil
		}
		return addPasswordsFrom(*path)
	}
}

// addPasswordsFrom reads a pipe as well as a file.
func addPasswordsFrom(path string) error {
	const longest = 64 << 10
	var data []byte
	file, err := os.Open(path)
	if err == nil {
		defer file.Close()
		data, err = io.ReadAll(io.LimitReader(file, longest+1))
	}
	if err != nil {
		return fmt.Errorf("cannot read the password file %s: %w; check its name and permissions", path, errors.Unwrap(err))
	}
	passwords := strings.FieldsFunc(strings.TrimPrefix(string(data), "\ufeff"), func(r rune) bool { return r == '\n' || r == '\r' })
	if len(passwords) == 0 || len(data) > longest || strings.ContainsRune(string(data), 0) {
		return fmt.Errorf("%s is not a list of passwords; write one to a line, and save it as UTF-8 text", path)
	}
	for _, password := range passwords {
		codec.AddPassword(password)
	}
	return nil
}

// passwordHint follows an error that a password would have spared.
const passwordHint = "Give a PDF's password in a file named by --" + passwordFlag + ", or in the environment variable " + passwordVariable + "."
