package codec

import (
	"slices"
	"sync"
)

var passwords struct {
	sync.Mutex
	newestFirst []string
}

// AddPassword adds to the passwords that Open and Read try on an encrypted
// PDF, for as long as the program runs. They are held only in memory. A file
// that has only an owner's password opens without one.
func AddPassword(password string) {
	passwords.Lock()
	defer passwords.Unlock()
	if password != "" && !slices.Contains(passwords.newestFirst, password) {
		passwords.newestFirst = append([]string{password}, passwords.newestFirst...)
	}
}

func knownPasswords() []string {
	passwords.Lock()
	defer passwords.Unlock()
	return passwords.newestFirst
}
