// Package pdfium runs the PDF viewer library PDFium as WebAssembly, with no
// access to the disk or the network, and within limits of time and memory.
package pdfium

import (
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"sync"

	"github.com/klippa-app/go-pdfium"
	"github.com/klippa-app/go-pdfium/webassembly"
	"github.com/tetratelabs/wazero"
	"github.com/tetratelabs/wazero/api"
	"github.com/tetratelabs/wazero/experimental"
)

// memoryLimit is the most bytes that one instance may hold.
var memoryLimit uint64 = 1536 << 20

// memory is the linear memory of one instance. It remembers a refused request,
// since PDFium leaves out a picture that it has no room for and says nothing.
type memory struct {
	data      []byte
	exhausted bool
}

func (m *memory) Reallocate(size uint64) []byte {
	if size > memoryLimit {
		m.exhausted = true
		return nil
	}
	if size > uint64(cap(m.data)) {
		m.data = append(make([]byte, 0, min(size+size/2, memoryLimit)), m.data...)
	}
	m.data = m.data[:size]
	return m.data
}

func (*memory) Free() {} // left to the garbage collector

// compiled is the library, which is compiled or fetched from the cache on first use.
var compiled struct {
	sync.Mutex
	pool   pdfium.Pool
	newest *memory // of the instance that is being started
}

// start returns a fresh instance of the library.
func start() (pdfium.Pdfium, *memory, error) {
	compiled.Lock()
	defer compiled.Unlock()
	var err error
	if compiled.pool == nil {
		if compiled.pool, err = compileCached(); err != nil {
			compiled.pool, err = compile(wazero.NewCompilationCache())
		}
	}
	var library pdfium.Pdfium
	if err == nil {
		library, err = compiled.pool.GetInstanceWithContext(context.Background())
	}
	if err != nil {
		return nil, nil, fmt.Errorf("the PDF library could not be started (%w); close other programs and try again", err)
	}
	started := compiled.newest
	compiled.newest = nil
	return library, started, nil
}

// compileCached keeps the machine code in the user's cache folder, which saves
// several seconds at every later start.
func compileCached() (pdfium.Pool, error) {
	root, err := os.UserCacheDir()
	if err != nil {
		return nil, err
	}
	folder := filepath.Join(root, "inklift", "pdfium")
	cache, err := wazero.NewCompilationCacheWithDir(folder)
	if err != nil {
		return nil, err
	}
	pool, err := compile(cache)
	if err != nil {
		_ = os.RemoveAll(folder) // a damaged entry would otherwise slow every start
	}
	return pool, err
}

func compile(cache wazero.CompilationCache) (pdfium.Pool, error) {
	allocate := experimental.MemoryAllocatorFunc(func(_, _ uint64) experimental.LinearMemory {
		compiled.newest = &memory{}
		return compiled.newest
	})
	return webassembly.Init(webassembly.Config{
		Context:  experimental.WithMemoryAllocator(context.Background(), allocate),
		MaxTotal: -1,                   // callers bound their own workers
		FSConfig: wazero.NewFSConfig(), // the default would mount the whole disk
		Stdout:   io.Discard,
		Stderr:   io.Discard,
		// Without CloseOnContextDone a call could not be stopped, and would hold
		// up the garbage collector, and so the whole program, while it ran.
		RuntimeConfig: wazero.NewRuntimeConfig().WithCompilationCache(cache).WithCloseOnContextDone(true).
			WithCoreFeatures(api.CoreFeaturesV2 | experimental.CoreFeaturesExceptionHandling),
	})
}
