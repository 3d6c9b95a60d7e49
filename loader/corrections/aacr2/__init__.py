"""Lists the corrections for the rules of AACR2 chapter 25.

A correction is not safe if it drops what a library may have chosen to record, takes a value from
another field, or undoes the conversion of a heading to RDA. AACR-30 has no correction, because
in real records it is mostly the code that is wrong, and not the heading.
"""

from operum.loader.corrections.aacr2 import bible, languages, music, numbering, titles
from operum.loader.corrections.aacr2.editing import of_title
from operum.loader.corrections.correction import Correction

CORRECTIONS = {
    "AACR-03": Correction(titles.as_main_entry),
    "AACR-04": Correction(titles.under_the_name),
    "AACR-07": Correction(titles.drop_brackets, safe=True),
    "AACR-10": Correction(titles.drop_article, safe=True),
    "AACR-24": Correction(of_title(titles.close_qualifier)),
    "AACR-29": Correction(of_title(languages.name_the_language)),
    "AACR-31": Correction(of_title(languages.drop_language)),
    "AACR-32": Correction(of_title(languages.use_listed_names), safe=True),
    "AACR-34": Correction(of_title(titles.drop_designation)),
    "AACR-37": Correction(of_title(numbering.arabic_figures), safe=True),
    "AACR-38": Correction(of_title(numbering.spell_out)),
    "AACR-39": Correction(of_title(numbering.singular), safe=True),
    "AACR-45": Correction(of_title(numbering.year_of_publication)),
    "AACR-51": Correction(of_title(languages.language_before_selections)),
    "AACR-64": Correction(of_title(numbering.signing_date), safe=True),
    "AACR-68": Correction(of_title(bible.order_additions), safe=True),
    "AACR-69": Correction(of_title(bible.write_testament)),
    "AACR-70": Correction(of_title(bible.place_book)),
    "AACR-71": Correction(of_title(bible.name_book)),
    "AACR-72": Correction(of_title(bible.number_book), safe=True),
    "AACR-73": Correction(of_title(bible.cite_passage), safe=True),
    "AACR-75": Correction(of_title(bible.place_book)),
    "AACR-81": Correction(of_title(languages.name_the_language)),
    "AACR-85": Correction(of_title(bible.polyglot)),
    "AACR-86": Correction(of_title(bible.drop_version)),
    "AACR-88": Correction(of_title(bible.short_version), safe=True),
    "AACR-91": Correction(of_title(numbering.year_of_publication)),
    "AACR-92": Correction(of_title(numbering.year_of_publication)),
    "AACR-122": Correction(of_title(music.order_additions), safe=True),
    "AACR-129": Correction(of_title(music.mark_arrangement), safe=True),
}
