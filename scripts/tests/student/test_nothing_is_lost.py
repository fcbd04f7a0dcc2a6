"""After any mix of changes by a student and an instructor, all that the student typed is there."""

import copy
import itertools
import json
import random
import re

import nbformat
import pytest

from pretend_handout import cell, contents, exercise, notebook, part, parts, save, submitted, write
from weblog_lab.commands.submit import submit
from weblog_lab.commands.update import update
from weblog_lab.student import work


class Author:
    """Changes notebooks at random. Each thing that it types is a word that nothing else holds."""

    def __init__(self, name, seed):
        self.random = random.Random(f"{name} {seed}")
        self.words = (f"{name}{number}x" for number in itertools.count())

    def change(self, books, times):
        for _ in range(times):
            name = self.random.choice(sorted(books))
            if self.random.random() < 0.2:
                self.random.choice(self.of_files)(self, books, name)
            elif cells := books[name]["cells"]:
                self.random.choice(self.of_cells)(self, cells, self.random.randrange(len(cells)))

    def new_id(self):
        return self.random.randbytes(8).hex()

    def anywhere(self, cells, new):
        cells.insert(self.random.randint(0, len(cells)), new)

    def edit(self, cells, index):
        cells[index]["source"] += f"\n{next(self.words)}"

    def add(self, cells, index):
        kind, word = self.random.choice(["code", "markdown"]), next(self.words)
        cells.insert(index, cell(kind, self.new_id(), word))

    def move(self, cells, index):
        self.anywhere(cells, cells.pop(index))

    def delete(self, cells, index):
        del cells[index]

    def rename_file(self, books, name):
        books[f"{name[0]}-{next(self.words)}.ipynb"] = books.pop(name)

    def delete_file(self, books, name):
        if name[0] != "4":
            del books[name]


class Student(Author):
    def answer(self, cells, index):
        for own in cells[index : index + 3]:
            stub = r'todo\("\w+"\)|YOUR ANSWER HERE'
            own["source"] = re.sub(stub, next(self.words), own["source"])

    def retype(self, cells, index):
        kind, word = self.random.choice(["code", "markdown"]), next(self.words)
        old = cells[index]
        cells[index] = cell(kind, old.get("id", self.new_id()), word) | {
            "metadata": old["metadata"]
        }

    def copy_cell(self, cells, index):
        self.anywhere(cells, copy.deepcopy(cells[index]) | {"id": self.new_id()})

    def paste_picture(self, cells, index):
        if cells[index]["cell_type"] == "markdown":
            cells[index]["attachments"] = {"sketch.png": {"image/png": next(self.words)}}

    def copy_file(self, books, name):
        books[f"{name[0]} drafts/{self.random.randrange(9)}.ipynb"] = copy.deepcopy(books[name])

    def add_file(self, books, name):
        cells = books[name]["cells"]
        pasted = copy.deepcopy(self.random.sample(cells, min(2, len(cells))))
        books[f"own-{next(self.words)}.ipynb"] = notebook(
            *pasted, cell("code", "x", next(self.words))
        )

    def save_in_another_editor(self, books, name):
        for own in books[name]["cells"]:
            own.pop("id", None)
            own["metadata"] = {}

    of_cells = (
        *(Author.edit, Author.add, Author.move, Author.delete),
        *(answer, answer, retype, copy_cell, paste_picture),
    )
    of_files = (Author.rename_file, Author.delete_file, copy_file, add_file, save_in_another_editor)


class Instructor(Author):
    def add_exercise(self, cells, index):
        cells[index:index] = exercise(next(self.words))

    def copy_cell(self, cells, index):
        self.anywhere(cells, cells[index] | {"id": self.new_id(), "metadata": {}})

    def add_file(self, books, name):
        number = self.random.randrange(6, 10)
        if not any(name.startswith(str(number)) for name in books):
            books[f"{number}-part.ipynb"] = part(number)

    of_cells = (Author.edit, Author.edit, Author.add, Author.move, Author.delete)
    of_cells += (add_exercise, copy_cell)
    of_files = (Author.rename_file, Author.delete_file, add_file)


def notebooks_in(folder):
    top = folder / "notebooks"
    files = top.rglob("*.ipynb")
    return {str(file.relative_to(top)): work.parse(file.read_bytes(), "") for file in files}


def words(author, books):
    return set(re.findall(rf"{author}\d+x", json.dumps([book["cells"] for book in books.values()])))


@pytest.mark.parametrize("seed", range(30))
def test_update_and_submit_lose_nothing(seed, tmp_path):
    student, instructor = Student("typed", seed), Instructor("given", seed)
    released = parts()
    folder = write(tmp_path / "0", released)
    for release in "12":
        books = notebooks_in(folder)
        for name in books:
            (folder / "notebooks" / name).unlink()
        student.change(books, 25)
        for name, book in books.items():
            save(folder / "notebooks" / name, book)
        earlier = words("given", released)
        instructor.change(released, 8)
        new = write(tmp_path / release, released)
        # Either the new handout comes to the work, or the work goes to the new handout.
        folder, other = (folder, new) if seed % 3 else (new, folder)

        update(folder, other)
        updated = notebooks_in(folder)
        assert words("typed", updated) == words("typed", books)
        assert words("given", updated) >= words("given", released) - earlier
        for book in updated.values():
            if book not in books.values():
                nbformat.validate(nbformat.from_dict(book))
        once = contents(folder)
        update(folder, other)
        assert contents(folder) == once
        submit(folder)
        assert words("typed", submitted(folder)) == words("typed", books)
