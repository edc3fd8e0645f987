//go:build unix

package files

import (
	"os"
	"path/filepath"
	"testing"
)

func TestARecentOwnerFileCountsAsAHold(t *testing.T) {
	path := oldFile(t)
	if err := Write(filepath.Join(filepath.Dir(path), "~$plant.xlsx"), nil); err != nil || CheckUnlocked(path) == nil {
		t.Errorf("it is not noticed: %v", err)
	}
}

func TestWritingFollowsALinkAndKeepsTheRights(t *testing.T) {
	path := oldFile(t)
	if os.Symlink(path, path+".link") != nil {
		t.Skip("this system makes no links")
	}
	if err := Write(path+".link", []byte("new")); err != nil {
		t.Fatal(err)
	}
	wantContents(t, path, "new")
	if info, _ := os.Stat(path); info.Mode().Perm() != 0o640 {
		t.Errorf("the rights are %v", info.Mode())
	}
}
