// Package e2e tests Inklift from outside: it drives the real window under Xvfb
// with xdotool, and checks the rules that hold for the whole source tree.
package e2e
