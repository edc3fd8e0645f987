package cli

import (
	"os"
	"path/filepath"
	"slices"
	"time"

	"flexplan/app/internal/files"
	"flexplan/app/internal/lif"
	"flexplan/app/internal/vda5050"
	"flexplan/app/internal/words"
)

// exportForFleet writes one of the formats that fleet managers read.
func (c *call) exportForFleet(format, out string) error {
	err := among([]string{format}, []string{"lif", "vda5050"})
	switch {
	case err != nil:
	case format == "lif":
		err = needExtension(out, false, ".json", ".lif")
	case out == "":
		err = misuse("Name the folder for the orders with --out.")
	}
	if err != nil {
		return err
	}
	w, err := c.open()
	if err != nil {
		return err
	}
	if format == "vda5050" {
		return c.exportOrders(w, out)
	}
	data, notices, err := lif.Write(w.Plant, time.Now())
	if err != nil {
		return err
	}
	c.noteAll(notices)
	return c.write(out, data)
}

// exportOrders removes the orders of an earlier export, which would otherwise be sent with the new.
func (c *call) exportOrders(w *workbook, folder string) error {
	shown, err := w.savedPlan()
	if err != nil {
		return err
	}
	orders, err := vda5050.Orders(shown, time.Now())
	if err != nil {
		return err
	}
	if err := files.MakeFolder(folder); err != nil {
		return err
	}
	earlier, _ := os.ReadDir(folder)
	for _, order := range orders {
		if err := files.Write(filepath.Join(folder, order.Name), order.Data); err != nil {
			return err
		}
	}
	for _, entry := range earlier {
		isNew := slices.ContainsFunc(orders, func(o vda5050.File) bool { return o.Name == entry.Name() })
		if !isNew && vda5050.FileName.MatchString(entry.Name()) {
			if err := files.Remove(filepath.Join(folder, entry.Name())); err != nil {
				return err
			}
		}
	}
	c.warn(words.T("Orders written to %v: %v.", folder, len(orders)))
	return nil
}
